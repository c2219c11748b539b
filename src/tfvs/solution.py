"""An answer, and what is proven about it."""

import enum
import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tfvs._common.labels import show
from tfvs._report import placement
from tfvs._report.plot import plot
from tfvs._report.prose import SEE_ALL, check_limit
from tfvs._report.summary import Facts, summarise
from tfvs.certificate import Certificate
from tfvs.errors import InputError
from tfvs.tournament import Tournament

FLOAT_TOLERANCE = 1e-9  # With float weights, `optimal` allows a gap of this share of the weight.


class Status(enum.StrEnum):
    """What is proven about an answer's weight."""

    OPTIMAL = "optimal"  # No answer is lighter.
    CERTIFIED = "certified"  # It is at most twice the optimum.
    FEASIBLE = "feasible"  # The answer is valid, but neither of those is proven.


def status_of(weight: float, lower_bound: float) -> Status:
    if weight - lower_bound <= (FLOAT_TOLERANCE * weight if isinstance(weight, float) else 0):
        return Status.OPTIMAL
    return Status.CERTIFIED if weight <= 2 * lower_bound else Status.FEASIBLE


def ratio_of(weight: float, lower_bound: float, status: Status) -> float:
    if status == Status.OPTIMAL:
        return 1.0
    return weight / lower_bound if lower_bound else math.inf


@dataclass(frozen=True, repr=False)
class Solution:
    """Items to remove, after which no result contradicts the order of the rest.

    The answer is always valid and minimal: no removed item could come back on its own.
    """

    removed: tuple[Any, ...]  # In the tournament's own order.
    order: tuple[Any, ...]  # The kept items, best first.
    weight: int | float  # Of the removed items.
    lower_bound: int | float  # No answer is lighter than this.
    status: Status
    backend: str
    seconds: float = field(compare=False)
    certificate: Certificate | None
    _tournament: Tournament = field(compare=False)
    _keep: tuple[Any, ...] = field(compare=False)  # Bound and status assume that these stay.
    _weighted: bool = field(compare=False)

    @property
    def ratio(self) -> float:
        """The weight is proven to be at most this many times the optimum."""
        return ratio_of(self.weight, self.lower_bound, self.status)

    @cached_property
    def ranking(self) -> tuple[Any, ...]:
        """All items, best first: `order`, with each removed item placed where it contradicts the
        fewest of its results against the kept ones."""
        return self._tournament._labels_at(placement.rank_all(self._tournament._rows, self._chain))

    def explain(self, label: Hashable) -> tuple[Any, ...]:
        """Why a removed item cannot come back: a shortest cycle through it and kept items.

        The cycle starts with `label`. Each item beats the next, and the last beats `label`.
        """
        item = self._tournament._position_of(label, "explain")
        if item in self._chain:
            raise InputError(f"{show(label)} was kept; only a removed item has a cycle to show")
        cycle = placement.witness(self._tournament._rows, self._chain, item)
        if not cycle:
            raise InputError(f"{show(label)} is on no cycle with the kept items")
        return self._tournament._labels_at(cycle)

    def summary(self, limit: int | None = 20, *, blame: Mapping[Any, str] | None = None) -> str:
        """The answer in plain words, each list cut to `limit` entries. None cuts nothing.

        Given the result of `tfvs.blame`, it tells forced removals from optional ones.
        """
        check_limit(limit)
        return self._summary(limit, SEE_ALL, self._checked(blame))

    def plot(self, ax: Any = None, *, blame: Mapping[Any, str] | None = None) -> Any:
        """Draw the results in ranking order, with upsets and removed items marked.

        Given the result of `tfvs.blame`, it tells forced removals from optional ones. Returns the
        matplotlib axes. Needs the `plot` extra.
        """
        found = self._checked(blame) or {}
        marks = {label: found.get(label, "unknown") for label in self.removed}
        outcome = f"{len(self.removed):,} removed ({self.status})"
        return plot(self._tournament, self.ranking, outcome, ax, marks)

    def _checked(self, blame: Any) -> Mapping[Any, str] | None:
        labels = self._tournament._positions.keys()
        if blame is None or (isinstance(blame, Mapping) and blame.keys() == labels):
            return blame
        raise InputError("blame must be what tfvs.blame returned for this solution's tournament")

    def _summary(
        self, limit: int | None, see_all: str, blame: Mapping[Any, str] | None = None
    ) -> str:
        facts = Facts(
            self._tournament,
            self.removed,
            self.order,
            self.ranking,
            self.weight,
            self.lower_bound,
            self.status,
            self._keep,
            self._weighted,
            self.explain,
            blame,
        )
        return summarise(facts, limit, see_all)

    @cached_property
    def _chain(self) -> NDArray[np.intp]:
        positions = self._tournament._positions
        return np.array([positions[label] for label in self.order], np.intp)

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        return (
            f"<Solution {self.status} removed={len(self.removed)} kept={len(self.order)} "
            f"weight={self.weight} lower_bound={self.lower_bound}>"
        )
