"""Several calls in one."""

from collections.abc import Callable, Sequence
from time import perf_counter
from typing import Any

from tfvs._backend.protocol import Raw


def time_each(
    work: Callable[..., Raw], problems: Sequence[tuple[Any, ...]]
) -> list[tuple[Raw, float]]:
    """Each outcome with its seconds, in order. An interrupted one ends the list."""
    timed = []
    for problem in problems:
        start, raw = perf_counter(), work(*problem)
        timed.append((raw, perf_counter() - start))
        if raw.interruption is not None:
            break
    return timed
