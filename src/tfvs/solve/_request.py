"""One solve from end to end: check the input, run a backend, and state the result in labels."""

from collections.abc import Callable, Hashable, Iterable
from time import perf_counter
from typing import Any, TypeAlias

from tfvs._backend.keeping import cycle_among
from tfvs._backend.protocol import Backend, Plan
from tfvs._common.labels import show
from tfvs.certificate import Certificate, Piece
from tfvs.errors import InputError
from tfvs.solution import Solution
from tfvs.solve._job import Job
from tfvs.solve._options import PAPER_METHODS, repeats_for, require_complete
from tfvs.solve._scaling import Answer, Report
from tfvs.solve._weights import check_keep, check_weights
from tfvs.tournament import Tournament

Progress: TypeAlias = Callable[[Any, Any, float], object]


def with_default_repeats(plan: Plan, tournament: Tournament) -> Plan:
    if plan.method != "randomized":
        return plan
    return plan._replace(repeats=repeats_for(0.5, len(tournament), shortcuts=True))


class Request:
    """A solve whose input is checked. Its time limit counts from `start`."""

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
        checked = None if weights is None else check_weights(tournament, weights)
        if pinned := check_keep(tournament, keep):
            _refuse_cycle(tournament, pinned)
        self.seconds_to_check = perf_counter() - start
        if plan.time_limit is not None:
            plan = plan._replace(time_limit=max(0.0, plan.time_limit - self.seconds_to_check))
        if self.report is not None:
            plan = plan._replace(progress=self.report)
        self.job = Job(tournament._rows, checked, pinned, plan)

    def solve(self) -> Solution:
        start = perf_counter()
        return self.state(self.job.run(self.backend), perf_counter() - start)

    def state(self, answer: Answer, seconds: float) -> Solution:
        """The solution, given what came of `job` in so many seconds."""
        tournament, job = self.tournament, self.job
        keep = tournament._labels_at(job.pinned) if job.pinned else ()
        solution = Solution(
            tournament._labels_at(answer.removed),
            tournament._labels_at(answer.order),
            answer.weight,
            answer.lower_bound,
            answer.status,
            answer.backend,
            self.seconds_to_check + seconds,
            _certificate(tournament, answer, keep) if job.plan.certificate else None,
            tournament,
            keep,
            job.weights is not None,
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
