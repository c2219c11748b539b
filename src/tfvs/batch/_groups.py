"""Small tournaments go to the backend in groups.

With the GIL given up for each one alone, threads would spend their time passing it around.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from tfvs._backend.choice import pick
from tfvs.errors import TfvsError
from tfvs.solve._job import Job, run_each
from tfvs.solve._scaling import Answer

GROUP_CELLS = 25_000  # About a millisecond's work.
CELLS_PER_CALL = 200  # The cost of a solve, however small.

# Called now and then during long work, which it can stop by raising an exception.
Watch: TypeAlias = Callable[..., object]


def in_groups(sizes: Iterable[int]) -> Iterator[slice]:
    """Runs of neighbours among tournaments of these numbers of items."""
    start = end = cells = 0
    for end, n in enumerate(sizes, 1):
        size = CELLS_PER_CALL + n * n
        if cells and cells + size > GROUP_CELLS:
            yield slice(start, end - 1)
            start, cells = end - 1, 0
        cells += size
    if cells:
        yield slice(start, end)


def run_group(
    jobs: Sequence[Job], watch: Watch | None, backend: str | None
) -> list[tuple[Answer, float]]:
    """As `run_each`. The backend goes by name, since a module cannot be sent to a process."""
    if watch is not None:
        jobs = [job._replace(plan=job.plan._replace(progress=watch)) for job in jobs]
    return run_each(jobs, pick(backend))


def name_culprit(error: Exception, culprit: str) -> None:
    if isinstance(error, TfvsError):
        error.args = (f"{culprit}: {error}",)
    else:
        error.add_note(f"while solving {culprit}")
