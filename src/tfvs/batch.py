"""Many tournaments in one call: in turn, on threads, or on any executor."""

import contextlib
import dataclasses
import operator
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

from tfvs import _backend
from tfvs._build.labels import as_list, show
from tfvs._options import make_plan
from tfvs._protocol import Plan
from tfvs._request import Request, with_default_repeats
from tfvs._weights import labels_at
from tfvs.errors import InputError, TfvsError
from tfvs.solution import Solution
from tfvs.solve import solve
from tfvs.tournament import as_tournament

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Enough chunks to keep a cluster busy, each small enough to be cheap to redo after a crash.
CHUNKS = 64
LARGEST_CHUNK = 256
# Small tournaments go to the backend in groups of about so many cells, a millisecond's work. With
# the GIL given up for each one alone, threads would spend their time passing it around.
GROUP_CELLS = 25_000
CELLS_PER_CALL = 200  # The cost of a solve, however small.


class _Options(NamedTuple):
    plan: Plan
    keep: Iterable[Hashable]
    backend: str | None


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
    checked = _check_options(options)
    tasks = _pair_up(tournaments, weights)
    if executor is not None:
        return _on_executor(tasks, checked, executor)
    groups = list(_group(tasks))
    threads = min(checked.plan.threads, len(groups))
    checked = checked._replace(plan=checked.plan._replace(threads=1))
    if threads > 1:
        return _on_threads(groups, checked, threads)
    return [solution for group in groups for solution in _solve_group(group, checked)]


def _check_options(given: dict[str, Any]) -> _Options:
    """A bad option is no one tournament's fault, and fails before work is sent anywhere."""
    defaults = solve.__kwdefaults__ or {}
    if unknown := given.keys() - defaults.keys():
        raise TypeError(f"solve_many() got an unexpected keyword argument {min(unknown)!r}")
    options = defaults | given
    if options.pop("progress") is not None:
        raise InputError("solve_many takes no progress callback; call solve for that")
    keep, backend = options.pop("keep"), options.pop("backend")
    _backend.pick(backend)
    if isinstance(keep, Iterator):
        keep = tuple(keep)  # Else the first solve would use it up.
    return _Options(make_plan(**options), keep, backend)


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


def _group(tasks: list[_Task]) -> Iterator[list[_Task]]:
    group: list[_Task] = []
    cells = 0
    for task in tasks:
        size = CELLS_PER_CALL + operator.length_hint(task.tournament, GROUP_CELLS) ** 2
        if group and cells + size > GROUP_CELLS:
            yield group
            group, cells = [], 0
        group.append(task)
        cells += size
    if group:
        yield group


def _solve_group(group: list[_Task], options: _Options) -> list[Solution]:
    backend = _backend.pick(options.backend)
    solutions: dict[int, Solution] = {}
    waiting: dict[int, Request] = {}
    for number, source, weights in group:
        try:
            start, tournament = perf_counter(), as_tournament(source)
            plan = with_default_repeats(options.plan, tournament)
            request = Request(tournament, weights, plan, options.keep, None, backend, start)
            if request.needs_scaling or len(group) == 1:
                solutions[number] = request.solve()
            else:
                waiting[number] = request
        except Exception as error:
            _blame(error, f"tournament {number}")
            raise
    try:
        timed = backend.solve_each([request.problem() for request in waiting.values()])
    except MemoryError as error:
        _blame(error, _span(group))
        raise
    for (number, request), (outcome, seconds) in zip(waiting.items(), timed, strict=True):
        solutions[number] = request.finish(outcome, seconds)
    return [solutions[task.number] for task in group]


def _span(tasks: list[_Task]) -> str:
    return f"the chunk of tournaments {tasks[0].number} to {tasks[-1].number}"


def _on_threads(groups: list[list[_Task]], options: _Options, threads: int) -> list[Solution]:
    """Threads draw groups from one queue, so they end together however uneven the work."""
    from concurrent.futures import CancelledError, ThreadPoolExecutor

    solutions: list[list[Solution]] = [[] for _ in groups]
    failures: dict[int, Exception] = {}
    queue, abandoned = enumerate(groups), threading.Event()

    def stop_if_abandoned(*_: object) -> None:
        # Ctrl-C reaches the main thread alone, so the other solves learn of it here.
        if abandoned.is_set():
            raise CancelledError

    def work() -> None:
        # Groups start in order and all that started finish, so the first failure is always found.
        while not failures and not abandoned.is_set() and (drawn := next(queue, None)):
            place, group = drawn
            try:
                solutions[place] = _solve_group(group, watched)
            except Exception as error:
                failures[place] = error

    watched = options._replace(plan=options.plan._replace(progress=stop_if_abandoned))
    with ThreadPoolExecutor(threads, "tfvs") as pool:
        try:
            for worker in [pool.submit(work) for _ in range(threads)]:
                worker.result()
        finally:
            abandoned.set()
    if failures:
        raise failures[min(failures)]
    return [solution for group in solutions for solution in group]


def _on_executor(tasks: list[_Task], options: _Options, executor: "Executor") -> list[Solution]:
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
                _blame(error, _span(chunk))
                raise
    return solutions


def _packed(task: _Task) -> _Task:
    """A Tournament travels at a bit a pair, and the caller's side needs it for the answer."""
    try:
        return task._replace(tournament=as_tournament(task.tournament))
    except Exception as error:
        _blame(error, f"tournament {task.number}")
        raise


def _solve_chunk(chunk: list[_Task], options: _Options) -> list[Solution]:
    return [_detached(found) for group in _group(chunk) for found in _solve_group(group, options)]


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
        _keep=rename(solution._keep),
    )
