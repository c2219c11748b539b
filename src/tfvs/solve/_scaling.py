"""Float weights and `keep`, put to a backend that knows only integers with a sum below 2**62.

A backend only ever sees weights that are no larger than the true ones, where an item that must stay
counts as infinitely heavy. So whatever bound it proves is true. Weights shrink in two ways:

- They are capped just above the weight of a known answer. That leaves the optimum as it is, because
  no lighter answer removes a capped item.
- If the sum is still too large, low bits are dropped. That can blur the optimum; but each answer
  lowers the cap, and so leaves room for more bits in the next round.
"""

import time
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from tfvs._backend.choice import pick
from tfvs._backend.keeping import chain_keeping
from tfvs._backend.protocol import WEIGHT_LIMIT, Backend, Plan, RawPiece, RawSolution
from tfvs._common.bits import Rows
from tfvs._common.warnings import warn
from tfvs.solution import FLOAT_TOLERANCE, Status, status_of
from tfvs.solve._weights import Weights

Report: TypeAlias = Callable[[int | float, int | float], object]


class Answer(NamedTuple):
    """A solution in the caller's numbers, but still by position."""

    order: list[int]
    removed: list[int]
    weight: int | float
    lower_bound: int | float
    status: Status
    backend: str
    pieces: list[RawPiece]
    scale: Fraction
    interruption: BaseException | None


class ScaledSolve:
    """The rounds of one solve. Weights and bounds are exact multiples of the weights' unit."""

    def __init__(self, rows: Rows, weights: Weights, keep: list[int], plan: Plan) -> None:
        self.rows, self.keep, self.pinned = rows, keep, frozenset(keep)
        self.plan, self.start = plan, time.perf_counter()
        removable = [
            0 if v in self.pinned else multiple for v, multiple in enumerate(weights.multiples)
        ]
        self.weights = weights._replace(multiples=removable).in_lowest_terms()
        self.order: list[int] = []
        self.weight = self.reported = sum(self.weights.multiples)  # Removing all else is an answer.
        self.bound = self.proven = 0
        self.pieces: list[RawPiece] = []
        self.scale = Fraction(1)
        self.backend = ""

    def solve(self, backend: Backend) -> Answer:
        rounds = self._solve_floats if self.weights.floats else self._solve_integers
        return self._answer(rounds(backend).interruption)

    def _solve_integers(self, backend: Backend) -> RawSolution:
        if shift := self._bits_to_drop():
            # Any answer will do to lower the cap, so take the first.
            first = self._round(backend, shift, self.plan._replace(time_limit=0))
            if first.interruption is not None:
                return first
            if self._bits_to_drop():
                return self._solve_unrounded(backend)
        return self._round(backend, 0, self.plan)

    def _solve_floats(self, backend: Backend) -> RawSolution:
        shift = self._bits_to_drop()
        last = self._round(backend, shift, self.plan)
        while last.finished and self._blurred(last, shift) and self._bits_to_drop() < shift:
            shift = self._bits_to_drop()
            last = self._round(backend, shift, self.plan)
        if last.finished and self.plan.shortcuts and self._lost_factor(last):
            return self._solve_unrounded(backend)
        return last

    def _blurred(self, last: RawSolution, shift: int) -> bool:
        hidden = self.weight - (last.weight << shift)
        return hidden > self.weight * Fraction(FLOAT_TOLERANCE) / 2 or self._lost_factor(last)

    def _lost_factor(self, last: RawSolution) -> bool:
        return last.weight <= 2 * last.lower_bound and self.weight > 2 * self.bound

    def _solve_unrounded(self, backend: Backend) -> RawSolution:
        if backend.NAME != "python":
            warn(
                "these weights need more than 62 bits, so the much slower pure-Python backend "
                "takes over; smaller or coarser weights avoid that"
            )
        return self._round(pick("python"), 0, self.plan)

    def _capped(self, shift: int) -> list[int]:
        cap = (self.weight >> shift) + 1
        return [
            cap if v in self.pinned else min(multiple >> shift, cap)
            for v, multiple in enumerate(self.weights.multiples)
        ]

    def _bits_to_drop(self) -> int:
        total = sum(self._capped(0))
        # One bit more than the sum needs, as each cap is rounded up.
        return 0 if total < WEIGHT_LIMIT else (total // WEIGHT_LIMIT).bit_length() + 1

    def _round(self, backend: Backend, shift: int, plan: Plan) -> RawSolution:
        weights = self._capped(shift)
        if plan.time_limit is not None:
            spent = time.perf_counter() - self.start
            plan = plan._replace(time_limit=max(0.0, plan.time_limit - spent))
        plan = plan._replace(progress=self._relay(shift))
        raw = backend.solve(self.rows, weights, plan)
        self.backend = backend.NAME
        self._take_order(raw)
        self.bound = max(self.bound, raw.lower_bound << shift)
        if (proven := sum(piece.cost for piece in raw.pieces) << shift) > self.proven:
            self.proven, self.pieces = proven, raw.pieces
            self.scale = self.weights.unit * (1 << shift)
        return raw

    def _take_order(self, raw: RawSolution) -> None:
        order, multiples = raw.order, self.weights.multiples
        if not self.pinned.isdisjoint(raw.removed):
            order = chain_keeping(self.rows, multiples, self.keep, order)
        weight = sum(multiples) - sum(multiples[v] for v in order)
        if weight <= self.weight:
            self.order, self.weight = order, weight

    def _relay(self, shift: int) -> Callable[[int, int], None] | None:
        if (report := self.plan.progress) is None:
            return None

        def relay(weight: int, bound: int) -> None:
            # Dropped bits hide under one step of each item. An answer with a capped item is
            # heavier than the known one, which is then reported in its place.
            most = (weight << shift) + len(self.rows) * ((1 << shift) - 1)
            self.reported = min(self.reported, self.weight, most)
            self.bound = max(self.bound, bound << shift)
            report(self.weights.nearest(self.reported), self._stated_bound())

        return relay

    def _stated_bound(self) -> int | float:
        return self.weights.at_most(self.bound * self.weights.unit)

    def _answer(self, interruption: BaseException | None) -> Answer:
        weight, bound = self.weights.nearest(self.weight), self._stated_bound()
        status = Status.FEASIBLE
        if self.weight <= 2 * self.bound:
            # The factor holds exactly. Rounding the two floats apart must not hide that.
            weight = min(weight, 2 * bound)
            status = status_of(weight, bound)
        removed = sorted(set(range(len(self.rows))).difference(self.order))
        return Answer(
            self.order,
            removed,
            weight,
            bound,
            status,
            self.backend,
            self.pieces,
            self.scale,
            interruption,
        )
