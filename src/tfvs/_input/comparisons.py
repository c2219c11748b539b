"""Rows of pairwise results, of which the majority decides each pair."""

import sys
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tfvs._common.labels import Built, Labels, check_labels, is_missing, show
from tfvs._common.votes import Array
from tfvs._common.warnings import Skipped, skip_rows, warn
from tfvs._input.columns import Codes, Column, Place, encode, row_number
from tfvs._input.outcomes import FIRST, SECOND, UNKNOWN, UNPLAYED, encode_outcomes
from tfvs._input.signs import Signs, read_outcomes, unreadable
from tfvs._input.tally import exact_counts, tally_wins
from tfvs.errors import InputError

_FIRST_LOOK = 1 << 12  # Rows in which all items are hoped to have appeared.


@dataclass(frozen=True, eq=False)
class Comparisons:
    """For each row, its items' positions and its sign. Skipped rows are UNPLAYED.

    A row happened `counts / scale` times, or stands for each side's `wins / scale`.
    """

    labels: Labels
    first: Codes
    second: Codes
    signs: Signs
    counts: Array | None
    wins: tuple[Array, Array] | None
    scale: int

    @cached_property
    def votes(self) -> tuple[Array, Array]:
        """Those of each row's first item, and of its second, in `scale`-ths."""
        if self.wins is not None:
            played = self.signs != UNPLAYED
            return self.wins[0] * played, self.wins[1] * played
        counts = np.int64(1) if self.counts is None else self.counts
        return (self.signs == FIRST) * counts, (self.signs == SECOND) * counts

    def tally(self) -> Built:
        if self.wins is None:
            ahead = self.signs == FIRST
            winners = np.where(ahead, self.first, self.second)
            losers, counts = self.first + self.second - winners, self.counts
            decided = ahead | (self.signs == SECOND)
        else:
            winners, losers = np.append(self.first, self.second), np.append(self.second, self.first)
            counts = np.concatenate(self.votes)
            decided = counts > 0
        if not decided.all():
            winners, losers = winners[decided], losers[decided]
            counts = None if counts is None else counts[decided]
        return tally_wins(self.labels, winners, losers, counts, self.scale)


def from_comparisons(first: Any, second: Any, outcomes: Any, counts: Any, labels: Any) -> Built:
    known = None if labels is None else check_labels(labels)
    ours, theirs = encode(first, "first"), encode(second, "second")
    length = len(ours.codes)
    _check_length(theirs, length, "second")
    for column in (ours, theirs):
        if (missing := column.where(is_missing)).any():
            raise InputError(f"row {missing.argmax()}: an item is missing")
    signs = np.full(length, FIRST, np.int8) if outcomes is None else _signs(ours, theirs, outcomes)
    times, scale = (None, 1) if counts is None else exact_counts(counts, length, "comparisons")
    items, left, right, _ = number_items(ours, theirs, signs, row_number, known)
    return Comparisons(items, left, right, signs, times, None, scale).tally()


def _signs(ours: Column, theirs: Column, outcomes: Any) -> Signs:
    results = encode_outcomes(outcomes, "the outcomes")
    _check_length(results, len(ours.codes), "outcomes")
    signs, doubt = read_outcomes(ours, theirs, results, row_number)
    kind = getattr(getattr(outcomes, "dtype", None), "kind", "")
    if "evalica" in sys.modules and kind in ("i", "u") and {0} <= set(results.values) <= {0, 1, 2}:
        doubt = (
            "arrays and series turn evalica.Winner members into bare numbers, among which a draw "
            "is 0 and is not read as one; if these outcomes are such members, give them in a list"
        )
    if doubt:
        warn(doubt)
    if UNKNOWN in signs:
        row = int(np.argmax(signs == UNKNOWN))
        raise InputError(f"row {row}: {unreadable(ours, theirs, results, row)}")
    if UNPLAYED in signs:
        row = int(np.argmax(signs == UNPLAYED))
        raise InputError(f"row {row}: the outcome is missing: {show(results.at(row))}")
    return signs


def _check_length(column: Column, length: int, what: str) -> None:
    if len(column.codes) != length:
        raise InputError(
            f"the lengths differ: first has {length} entries and {what} has {len(column.codes)}"
        )


def number_items(
    first: Column, second: Column, signs: Signs, place: Place, labels: Labels | None = None
) -> tuple[Labels, Codes, Codes, list[Skipped]]:
    """The items and each row's two positions. Marks an item against itself UNPLAYED in `signs`."""
    positions = {label: position for position, label in enumerate(labels or ())}
    ours, theirs = (
        side.spread((positions.setdefault(item, len(positions)) for item in side.values), np.int32)
        for side in (first, second)
    )
    items = tuple(positions)
    if labels is not None and len(items) > len(labels):
        row = int(np.argmax(np.maximum(ours, theirs) >= len(labels)))
        unknown = items[max(ours[row], theirs[row])]
        raise InputError(f"{place(row)}: {show(unknown)} is not among the labels")
    unplayed = signs == UNPLAYED
    alone = (ours == theirs) & ~unplayed
    skipped = skip_rows(unplayed, "with no result", place)
    skipped += skip_rows(alone, "comparing an item with itself", place)
    signs[alone] = UNPLAYED
    if labels is not None:
        return labels, ours, theirs, skipped
    order = _order_of_appearance(len(items), ours, theirs, signs)
    renumbered = np.zeros(len(items), np.int32)
    renumbered[order] = np.arange(len(order))
    present = tuple(items[item] for item in order.tolist())
    return present, renumbered.take(ours), renumbered.take(theirs), skipped


def _order_of_appearance(n: int, ours: Codes, theirs: Codes, signs: Signs) -> Codes:
    """Row by row, so that the order is the same whichever library held the columns."""
    never = 2 * len(ours)
    seen = np.full(n, never)
    for start, stop in ((0, _FIRST_LOOK), (_FIRST_LOOK, None)):
        if (seen == never).any():
            rows = np.flatnonzero(signs[start:stop] != UNPLAYED) + start
            np.minimum.at(seen, ours[rows], 2 * rows)
            np.minimum.at(seen, theirs[rows], 2 * rows + 1)
    return np.argsort(seen)[: np.count_nonzero(seen < never)]
