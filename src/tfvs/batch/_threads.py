"""Running groups on threads, and stopping them: Ctrl-C reaches the main thread alone."""

import contextlib
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from tfvs.batch._groups import Options, Task, solve_group
from tfvs.solution import Solution

if TYPE_CHECKING:
    from concurrent.futures import Future

SECONDS_PER_WAIT = 0.05

Result = TypeVar("Result")


class Abandoned(Exception):
    """Ends a solve whose answer nobody will read."""


def stoppable(options: Options, is_abandoned: Callable[[], bool]) -> Options:
    def stop_if_abandoned(*_: object) -> None:
        if is_abandoned():
            raise Abandoned

    return options._replace(plan=options.plan._replace(progress=stop_if_abandoned))


def result_of(future: "Future[Result]") -> Result:
    """Waits in short spells. Under Polars' signal handler, an endless wait misses Ctrl-C."""
    while not future.done():
        with contextlib.suppress(TimeoutError):
            future.exception(SECONDS_PER_WAIT)
    return future.result()


def on_threads(groups: list[list[Task]], options: Options, threads: int) -> list[Solution]:
    """Threads draw groups from one queue, so they end together however uneven the work."""
    from concurrent.futures import ThreadPoolExecutor

    solutions: list[list[Solution]] = [[] for _ in groups]
    failures: dict[int, Exception] = {}
    queue, abandoned = enumerate(groups), False
    watched = stoppable(options, lambda: abandoned or bool(failures))

    def work() -> None:
        # Groups are drawn in order and checked before they are solved, so whatever is stopped,
        # the first one with bad input is found.
        while not failures and not abandoned and (drawn := next(queue, None)):
            place, group = drawn
            try:
                solutions[place] = solve_group(group, watched)
            except Abandoned:
                return
            except Exception as error:
                failures[place] = error

    with ThreadPoolExecutor(threads, "tfvs") as pool:
        try:
            for worker in [pool.submit(work) for _ in range(threads)]:
                result_of(worker)
        finally:
            abandoned = True
    if failures:
        raise failures[min(failures)]
    return [solution for group in solutions for solution in group]
