"""The main entry point: check the input, run a backend, and state the result in labels."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from time import perf_counter
from typing import Any, TypeAlias

from tfvs import _backend
from tfvs._build.labels import show
from tfvs._keep import refuse_cycle
from tfvs._options import PAPER_METHODS, make_plan, repeats_for, require_complete
from tfvs._protocol import Backend, Method, Plan, Rows
from tfvs._scaling import Answer, Report, ScaledSolve
from tfvs._weights import check_keep, check_weights, labels_at
from tfvs.certificate import Certificate, Piece
from tfvs.errors import InputError
from tfvs.solution import Solution, status_of
from tfvs.tournament import Tournament, as_tournament

Progress: TypeAlias = Callable[[Any, Any, float], object]

UNSCALED = Fraction(1)


def solve(
    tournament: Any,
    weights: Any = None,
    *,
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    keep: Iterable[Hashable] = (),
    threads: int = 1,
    certificate: bool = False,
    progress: Progress | None = None,
    backend: str | None = None,
) -> Solution:
    """Remove a light set of items, so that the results among the rest hold no cycle.

    Args:
        tournament: A `Tournament`, a square matrix or a directed graph.
        weights: The cost of removing each item: a sequence by position, a mapping or Series by
            label, or the name of a graph's node attribute. By default each costs 1.
        method: `auto` proves a factor of 2 on any complete tournament, and the optimum where that
            is cheap. `exact` goes on until the optimum is proven. `randomized` and `deterministic`
            are the recursions of `tfvs.pivot`.
        time_limit: Seconds after which the best answer so far is returned.
        seed: With one thread and no time limit, the same seed gives the same answer.
        keep: Labels of items that must not be removed.
        threads: How many threads the native backend may use.
        certificate: Whether to attach the evidence that `tfvs.verify` checks.
        progress: Called as `progress(weight, lower_bound, seconds)` now and then, and once at the
            end. An exception that it raises stops the solve and reaches the caller.
        backend: `native` or `python`. By default, TFVS_BACKEND or else the fastest installed.

    Raises:
        InputError: The message names the cause and the place.
        KeyboardInterrupt: On Ctrl-C, with the best answer so far as its `solution` attribute.
    """
    start = perf_counter()
    plan = make_plan(method, time_limit, seed, threads, certificate)
    tournament = as_tournament(tournament)
    if method == "randomized":
        plan = plan._replace(repeats=repeats_for(0.5, len(tournament), shortcuts=True))
    return run_plan(tournament, weights, plan, keep, progress, backend, start)


def run_plan(
    tournament: Tournament,
    weights: Any,
    plan: Plan,
    keep: Iterable[Hashable],
    progress: Progress | None,
    backend: str | None,
    start: float,
) -> Solution:
    """Solve by a checked plan, whose time limit counts from `start`."""
    chosen = _backend.pick(backend)
    if plan.method in PAPER_METHODS:
        require_complete(tournament, f"method {plan.method!r}")
    report = None if progress is None else _timed(progress, start)
    exact = None if weights is None else check_weights(tournament, weights)
    if pinned := check_keep(tournament, keep):
        refuse_cycle(tournament, pinned)
    if plan.time_limit is not None:
        plan = plan._replace(time_limit=max(0.0, plan.time_limit - (perf_counter() - start)))
    if pinned or (exact and exact.floats):
        exact = exact or check_weights(tournament, None)
        answer = ScaledSolve(tournament._rows, exact, pinned, plan, report).solve(chosen)
    else:
        counts = exact.counts if exact else None
        answer = _solve_directly(chosen, tournament._rows, counts, plan, report)
    certificate = _certificate(tournament, answer, pinned) if plan.certificate else None
    solution = _labelled(tournament, answer, certificate, perf_counter() - start)
    if report is not None or answer.interruption is not None:
        _conclude(solution, answer.interruption, report)
    return solution


def _timed(progress: Progress, start: float) -> Report:
    if not callable(progress):
        raise InputError(f"progress must be a function or None, not {show(progress)}")
    return lambda weight, bound: progress(weight, bound, perf_counter() - start)


def _solve_directly(
    backend: Backend, rows: Rows, weights: list[int] | None, plan: Plan, report: Report | None
) -> Answer:
    if report is not None:
        plan = plan._replace(progress=report)
    order, removed, weight, bound, pieces, _, interruption = backend.solve(rows, weights, plan)
    status = status_of(weight, bound)
    return Answer(
        order, removed, weight, bound, status, backend.NAME, pieces, UNSCALED, interruption
    )


def _certificate(tournament: Tournament, answer: Answer, pinned: list[int]) -> Certificate:
    pieces = tuple(
        Piece(kind, labels_at(tournament, members), shares, cost)
        for kind, members, shares, cost in answer.pieces
    )
    return Certificate(pieces, answer.scale, labels_at(tournament, pinned))


def _labelled(
    tournament: Tournament, answer: Answer, certificate: Certificate | None, seconds: float
) -> Solution:
    return Solution(
        labels_at(tournament, answer.removed),
        labels_at(tournament, answer.order),
        answer.weight,
        answer.lower_bound,
        answer.status,
        answer.backend,
        seconds,
        certificate,
        tournament,
    )


def _conclude(
    solution: Solution, interruption: BaseException | None, report: Report | None
) -> None:
    """Raise what interrupted the search, or else make the last report."""
    try:
        if interruption is not None:
            raise interruption
        if report is not None:
            report(solution.weight, solution.lower_bound)
    except KeyboardInterrupt as interrupt:
        interrupt.solution = solution  # type: ignore[attr-defined]
        raise
