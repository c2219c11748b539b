"""One solve from end to end: check the input, run a backend, and state the result in labels."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from time import perf_counter
from typing import Any, TypeAlias

from tfvs._backend.keeping import cycle_among
from tfvs._backend.protocol import Backend, Plan, Problem, RawSolution
from tfvs._common.labels import show
from tfvs.certificate import Certificate, Piece
from tfvs.errors import InputError
from tfvs.solution import Solution, status_of
from tfvs.solve._options import PAPER_METHODS, repeats_for, require_complete
from tfvs.solve._scaling import Answer, Report, ScaledSolve
from tfvs.solve._weights import check_keep, check_weights
from tfvs.tournament import Tournament

Progress: TypeAlias = Callable[[Any, Any, float], object]

UNSCALED = Fraction(1)


def with_default_repeats(plan: Plan, tournament: Tournament) -> Plan:
    if plan.method != "randomized":
        return plan
    return plan._replace(repeats=repeats_for(0.5, len(tournament), shortcuts=True))


class Request:
    """A solve whose input is checked. Its time limit multiples from `start`."""

    def __init__(
        self,
        tournament: Tournament,
        weights: Any,
        plan: Plan,
        keep: Iterable[Hashable],
        progress: Progress | None,
        backend: Backend,
        start: float,
    ) -> None:
        if plan.method in PAPER_METHODS:
            require_complete(tournament, f"method {plan.method!r}")
        self.tournament, self.backend = tournament, backend
        self.report = None if progress is None else _timed(progress, start)
        self.weights = None if weights is None else check_weights(tournament, weights)
        self.pinned = check_keep(tournament, keep)
        if self.pinned:
            _refuse_cycle(tournament, self.pinned)
        self.needs_scaling = bool(self.pinned or (self.weights and self.weights.floats))
        self.seconds_to_check = perf_counter() - start
        if plan.time_limit is not None:
            plan = plan._replace(time_limit=max(0.0, plan.time_limit - self.seconds_to_check))
        self.plan = plan if self.report is None else plan._replace(progress=self.report)

    def solve(self) -> Solution:
        start = perf_counter()
        if not self.needs_scaling:
            return self.finish(self.backend.solve(*self.problem()), perf_counter() - start)
        weights = self.weights or check_weights(self.tournament, None)
        scaled = ScaledSolve(self.tournament._rows, weights, self.pinned, self.plan)
        return self._state(scaled.solve(self.backend), perf_counter() - start)

    def problem(self) -> Problem:
        """What a backend takes as it is, unless the request needs scaling."""
        return self.tournament._rows, self.weights.multiples if self.weights else None, self.plan

    def finish(self, raw: RawSolution, seconds: float) -> Solution:
        """The solution, given what the backend made of `problem` in so many seconds."""
        order, removed, weight, bound, pieces, _, interruption = raw
        status, backend = status_of(weight, bound), self.backend.NAME
        return self._state(
            Answer(order, removed, weight, bound, status, backend, pieces, UNSCALED, interruption),
            seconds,
        )

    def _state(self, answer: Answer, seconds: float) -> Solution:
        tournament = self.tournament
        keep = tournament._labels_at(self.pinned) if self.pinned else ()
        solution = Solution(
            tournament._labels_at(answer.removed),
            tournament._labels_at(answer.order),
            answer.weight,
            answer.lower_bound,
            answer.status,
            answer.backend,
            self.seconds_to_check + seconds,
            _certificate(tournament, answer, keep) if self.plan.certificate else None,
            tournament,
            keep,
            self.weights is not None,
        )
        if self.report is not None or answer.interruption is not None:
            _conclude(solution, answer.interruption, self.report)
        return solution


def _refuse_cycle(tournament: Tournament, keep: list[int]) -> None:
    if cycle := cycle_among(tournament._rows, keep):
        path = " > ".join(map(show, tournament._labels_at([*cycle, cycle[0]])))
        raise InputError(f"the items in keep cannot all stay, as they hold a cycle: {path}")


def _timed(progress: Progress, start: float) -> Report:
    if not callable(progress):
        raise InputError(f"progress must be a function or None, not {show(progress)}")
    return lambda weight, bound: progress(weight, bound, perf_counter() - start)


def _certificate(tournament: Tournament, answer: Answer, keep: tuple[Any, ...]) -> Certificate:
    pieces = tuple(
        Piece(kind, tournament._labels_at(members), shares, cost)
        for kind, members, shares, cost in answer.pieces
    )
    return Certificate(pieces, answer.scale, keep)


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
