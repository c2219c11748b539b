"""Many tournaments in one call: in turn, on threads, or on any executor."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from tfvs._backend.choice import pick
from tfvs._common.labels import as_list
from tfvs.batch._executor import on_executor
from tfvs.batch._groups import Options, Task, in_groups, in_turn
from tfvs.batch._threads import on_threads
from tfvs.errors import InputError
from tfvs.solution import Solution
from tfvs.solve import solve
from tfvs.solve._options import make_plan

if TYPE_CHECKING:
    from concurrent.futures import Executor

__all__ = ["solve_many"]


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
    checked, keep = _check_options(options)
    tasks = _pair_up(tournaments, weights, keep)
    try:
        return _run(tasks, checked, executor)
    except KeyboardInterrupt as interrupt:
        vars(interrupt).pop("solution", None)  # It would not say which tournament it is for.
        raise


def _run(tasks: list[Task], options: Options, executor: "Executor | None") -> list[Solution]:
    if executor is not None:
        return on_executor(tasks, options, executor)
    threads = options.plan.threads
    options = options._replace(plan=options.plan._replace(threads=1))
    if threads > 1 and len(groups := list(in_groups(tasks))) > 1:
        return on_threads(groups, options, min(threads, len(groups)))
    return in_turn(tasks, options)


def _check_options(given: dict[str, Any]) -> tuple[Options, Iterable[Hashable]]:
    """A bad option is no one tournament's fault, and fails before work is sent anywhere."""
    defaults = solve.__kwdefaults__ or {}
    if unknown := given.keys() - defaults.keys():
        raise TypeError(f"solve_many() got an unexpected keyword argument {min(unknown)!r}")
    options = defaults | given
    if options.pop("progress") is not None:
        raise InputError("solve_many takes no progress callback; call solve for that")
    keep, backend = options.pop("keep"), options.pop("backend")
    pick(backend)
    if isinstance(keep, Iterator):
        keep = tuple(keep)  # Else the first solve would use it up.
    return Options(make_plan(**options), backend), keep


def _pair_up(tournaments: Any, weights: Any, keep: Iterable[Hashable]) -> list[Task]:
    single = isinstance(tournaments, Mapping | str) or getattr(tournaments, "ndim", 1) == 0
    if single or not isinstance(tournaments, Iterable):
        raise InputError(f"expected a sequence of tournaments, not {type(tournaments).__name__}")
    sources = list(tournaments)
    if weights is None or isinstance(weights, str) or hasattr(weights, "items"):
        weights = [weights] * len(sources)
    elif len(weights := as_list(weights, "weights")) != len(sources):
        raise InputError(
            f"weights needs an entry for each tournament: {len(sources):,}, not {len(weights):,}"
        )
    return list(map(Task, range(len(sources)), sources, weights, [keep] * len(sources)))
