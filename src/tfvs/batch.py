"""Many tournaments in one call: in turn, on threads, or on any executor."""

import contextlib
import dataclasses
import operator
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from tfvs._build.labels import as_list, show
from tfvs._weights import labels_at
from tfvs.errors import InputError, TfvsError
from tfvs.solution import Solution
from tfvs.solve import solve
from tfvs.tournament import Tournament, as_tournament

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Enough chunks to keep a cluster busy, each small enough to be cheap to redo after a crash.
CHUNKS = 64
LARGEST_CHUNK = 256
# With fewer items a solve spends most of its time holding the GIL, and threads only slow it down.
WORTH_A_THREAD = 36


class _Task(NamedTuple):
    number: int
    tournament: Any
    weights: Any


def solve_many(
    tournaments: Iterable[Any],
    weights: Any = None,
    *,
    executor: "Executor | None" = None,
    **options: Any,
) -> list[Solution]:
    """Solve each tournament as `solve` would with the same options, and list the answers in order.

    Args:
        tournaments: Anything that `solve` takes, for each.
        weights: A sequence with an entry for each tournament, or else one mapping, Series or
            attribute name for them all.
        executor: Runs the work in chunks, and is left open. Without one, `threads=` spreads the
            tournaments over that many threads; with one, it applies within each solve.
        options: Those of `solve`, except `progress`. A time limit is for each tournament.

    Raises:
        InputError: The message starts with the position of the first tournament at fault.
    """
    options = _check_options(options)
    tasks = _pair_up(tournaments, weights)
    if executor is not None:
        return _on_executor(tasks, options, executor)
    threads = min(options.pop("threads", 1), len(tasks))
    sizes = (operator.length_hint(task.tournament, WORTH_A_THREAD) for task in tasks)
    if threads > 1 and max(sizes) >= WORTH_A_THREAD:
        return _on_threads(tasks, options, threads)
    return [_solve_task(task, options) for task in tasks]


def _check_options(options: dict[str, Any]) -> dict[str, Any]:
    if options.pop("progress", None) is not None:
        raise InputError("solve_many takes no progress callback; call solve for that")
    if isinstance(options.get("keep"), Iterator):
        options["keep"] = tuple(options["keep"])  # Else the first solve would use it up.
    # A bad option is no one tournament's fault, and should fail before work is sent anywhere.
    solve(Tournament.from_arcs([]), **{**options, "keep": ()})
    return options


def _pair_up(tournaments: Any, weights: Any) -> list[_Task]:
    if isinstance(tournaments, Mapping | str) or not isinstance(tournaments, Iterable):
        raise InputError(f"expected a sequence of tournaments, not {type(tournaments).__name__}")
    sources = list(tournaments)
    if weights is None or isinstance(weights, str) or hasattr(weights, "items"):
        weights = [weights] * len(sources)
    elif len(weights := as_list(weights, "weights")) != len(sources):
        raise InputError(
            f"weights needs an entry for each tournament: {len(sources):,}, not {len(weights):,}"
        )
    return list(map(_Task, range(len(sources)), sources, weights))


def _blame(error: Exception, culprit: str) -> None:
    if isinstance(error, TfvsError):
        error.args = (f"{culprit}: {error}",)
    else:
        error.add_note(f"while solving {culprit}")


def _solve_task(task: _Task, options: dict[str, Any]) -> Solution:
    try:
        return solve(task.tournament, task.weights, **options)
    except Exception as error:
        _blame(error, f"tournament {task.number}")
        raise


def _on_threads(tasks: list[_Task], options: dict[str, Any], threads: int) -> list[Solution]:
    """Threads draw single tasks from one queue, so they end together however uneven the work."""
    from concurrent.futures import CancelledError, ThreadPoolExecutor

    solutions: dict[int, Solution] = {}
    failures: dict[int, Exception] = {}
    queue, abandoned = iter(tasks), threading.Event()

    def stop_if_abandoned(*_: object) -> None:
        # Ctrl-C reaches the main thread alone, so the other solves learn of it here.
        if abandoned.is_set():
            raise CancelledError

    def work() -> None:
        # Tasks start in order and all that started finish, so the first failure is always found.
        while not failures and not abandoned.is_set() and (task := next(queue, None)):
            try:
                solutions[task.number] = _solve_task(task, watched)
            except Exception as error:
                failures[task.number] = error

    watched = {**options, "progress": stop_if_abandoned}
    with ThreadPoolExecutor(threads, "tfvs") as pool:
        try:
            for worker in [pool.submit(work) for _ in range(threads)]:
                worker.result()
        finally:
            abandoned.set()
    if failures:
        raise failures[min(failures)]
    return [solutions[task.number] for task in tasks]


def _on_executor(
    tasks: list[_Task], options: dict[str, Any], executor: "Executor"
) -> list[Solution]:
    if hasattr(executor, "get_executor") or not hasattr(executor, "submit"):
        raise InputError(
            f"executor must be a concurrent.futures.Executor, not {show(executor)}; "
            "for a Dask client, pass client.get_executor()"
        )
    tasks = list(map(_packed, tasks))
    size = min(LARGEST_CHUNK, len(tasks) // CHUNKS + 1)
    chunks = [tasks[start : start + size] for start in range(0, len(tasks), size)]
    solutions: list[Solution] = []
    with contextlib.ExitStack() as on_exit:
        futures = []
        for chunk in chunks:
            futures.append(future := executor.submit(_solve_chunk, chunk, options))
            on_exit.callback(future.cancel)
        for chunk, future in zip(chunks, futures, strict=True):
            try:
                solutions += map(_attached, future.result(), chunk)
            except TfvsError:
                raise
            except Exception as error:  # Such as a dead worker, which cannot say where it was.
                _blame(error, f"the chunk of tournaments {chunk[0].number} to {chunk[-1].number}")
                raise
    return solutions


def _packed(task: _Task) -> _Task:
    """A Tournament travels at a bit a pair, and the caller's side needs it for the answer."""
    try:
        return task._replace(tournament=as_tournament(task.tournament))
    except Exception as error:
        _blame(error, f"tournament {task.number}")
        raise


def _solve_chunk(chunk: list[_Task], options: dict[str, Any]) -> list[Solution]:
    return [_detached(_solve_task(task, options)) for task in chunk]


def _detached(solution: Solution) -> Solution:
    """Positions for labels and no tournament: a copy of a label need not equal the original."""
    positions = solution._tournament._positions
    return _renamed(solution, lambda labels: tuple(map(positions.__getitem__, labels)), None)


def _attached(solution: Solution, task: _Task) -> Solution:
    return _renamed(solution, lambda items: labels_at(task.tournament, items), task.tournament)


def _renamed(
    solution: Solution, rename: Callable[[Sequence[Any]], tuple[Any, ...]], tournament: Any
) -> Solution:
    if certificate := solution.certificate:
        pieces = (dataclasses.replace(p, members=rename(p.members)) for p in certificate.pieces)
        certificate = dataclasses.replace(
            certificate, pieces=tuple(pieces), keep=rename(certificate.keep)
        )
    return dataclasses.replace(
        solution,
        removed=rename(solution.removed),
        order=rename(solution.order),
        certificate=certificate,
        _tournament=tournament,
    )
