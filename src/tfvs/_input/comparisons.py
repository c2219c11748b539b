"""Rows of pairwise results, of which the majority decides each pair."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tfvs._common.labels import Built, Labels, check_labels, is_missing, show
from tfvs._common.warnings import warn_skipped
from tfvs._input.columns import Codes, Column, Flags, Place, encode, row_number
from tfvs._input.outcomes import FIRST, UNPLAYED, Signs, encode_outcomes, signs_from_outcomes
from tfvs._input.tally import exact_counts, tally_wins
from tfvs.errors import InputError


def from_comparisons(first: Any, second: Any, outcomes: Any, counts: Any, labels: Any) -> Built:
    known = None if labels is None else check_labels(labels)
    ours, theirs = encode(first, "first"), encode(second, "second")
    length = len(ours.codes)
    _check_length(theirs, length, "second")
    for column in (ours, theirs):
        if (missing := column.where(is_missing)).any():
            raise InputError(f"row {missing.argmax()}: an item is missing")
    if outcomes is None:
        signs = np.full(length, FIRST, np.int8)
    else:
        results = encode_outcomes(outcomes, row_number)
        _check_length(results, length, "outcomes")
        signs = signs_from_outcomes(ours, theirs, results, row_number, {})
        if UNPLAYED in signs:
            row = int(np.argmax(signs == UNPLAYED))
            raise InputError(f"row {row}: the outcome is missing: {show(results.at(row))}")
    times, scale = (None, 1) if counts is None else exact_counts(counts, length, "comparisons")
    return by_majority(ours, theirs, signs, row_number, times, known, scale)


def _check_length(column: Column, length: int, what: str) -> None:
    if len(column.codes) != length:
        raise InputError(
            f"the lengths differ: first has {length} entries and {what} has {len(column.codes)}"
        )


def by_majority(
    first: Column,
    second: Column,
    signs: Signs,
    place: Place,
    counts: NDArray[Any] | None = None,
    labels: Labels | None = None,
    scale: int = 1,
) -> Built:
    """Add up the rows. Those marked UNPLAYED, and those of an item against itself, are skipped."""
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
    _report(unplayed, "with no result", place)
    _report(alone, "comparing an item with itself", place)
    if not (kept := ~(unplayed | alone)).all():
        ours, theirs, signs = ours[kept], theirs[kept], signs[kept]
        counts = None if counts is None else counts[kept]
    if labels is None:
        labels, ours, theirs = _in_order_of_appearance(items, ours, theirs)
    won = signs != 0
    winners, losers = np.where(signs > 0, ours, theirs), np.where(signs > 0, theirs, ours)
    return tally_wins(
        labels, winners[won], losers[won], None if counts is None else counts[won], scale
    )


def _report(skipped: Flags, reason: str, place: Place) -> None:
    if skipped.any():
        warn_skipped(reason, int(skipped.sum()), place(int(skipped.argmax())))


def _in_order_of_appearance(
    items: Labels, ours: Codes, theirs: Codes
) -> tuple[Labels, Codes, Codes]:
    """Renumber row by row, so that the order is the same whichever library held the columns."""
    never = 2 * len(ours)
    seen = np.full(len(items), never)
    np.minimum.at(seen, ours, np.arange(0, never, 2))
    np.minimum.at(seen, theirs, np.arange(1, never, 2))
    order = np.argsort(seen)
    positions = np.argsort(order).astype(np.int32)
    present = order[: np.count_nonzero(seen < never)].tolist()
    return tuple(items[item] for item in present), positions[ours], positions[theirs]
