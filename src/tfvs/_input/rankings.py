"""Rankings, of which the majority decides each pair. A ranking is silent on items that it omits."""

from collections.abc import Hashable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tfvs._common import bits
from tfvs._common.bits import Rows
from tfvs._common.labels import (
    Built,
    as_list,
    check_labels,
    in_fixed_order,
    is_frame,
    is_missing,
    show,
)
from tfvs._input.columns import Codes, Place, encode
from tfvs._input.counts import exact_counts
from tfvs.errors import InputError


class Entries(NamedTuple):
    """All rankings end to end: entry e says that `ballots[e]` gives `items[e]` rank `ranks[e]`."""

    ballots: Codes
    items: Codes
    ranks: Codes


def from_rankings(rankings: Any, counts: Any, labels: Any, place: Place | None = None) -> Built:
    place = place or "ranking {}".format
    known = () if labels is None else check_labels(labels)
    if isinstance(rankings, Mapping) or is_frame(rankings):
        raise InputError("rankings must be a sequence of rankings; multiplicities go in counts=")
    rankings = as_list(rankings, "rankings")
    names: list[Hashable] = []
    ranks: list[int] = []
    lengths = [_flatten(ranking, place(i), names, ranks) for i, ranking in enumerate(rankings)]
    ballots = np.repeat(np.arange(len(rankings)), lengths)
    column = encode(names, "the ranking (a tied group is a set)", lambda e: place(ballots[e]))
    positions = {label: position for position, label in enumerate(known)}
    for code, name in enumerate(column.values):
        if name not in positions and (labels is not None or is_missing(name)):
            fault = "is no item" if labels is None else "is not among the labels"
            where = column.first_place(code, lambda entry: place(ballots[entry]))
            raise InputError(f"{where}: {show(name)} {fault}")
        positions.setdefault(name, len(positions))
    bits.check_size(len(positions))
    items = column.spread(map(positions.get, column.values), np.int64)
    keys = np.sort(ballots * len(positions) + items)
    if (repeats := keys[1:][keys[1:] == keys[:-1]]).size:
        ballot, item = divmod(int(repeats[0]), len(positions))
        raise InputError(f"{place(ballot)}: {show(list(positions)[item])} is ranked twice")
    entries = Entries(ballots, items, np.array(ranks, np.int32))
    times = exact_counts(counts, len(rankings), "rankings")
    return Built(_tally(len(positions), entries, times), tuple(positions))


def _flatten(ranking: Any, where: str, names: list[Hashable], ranks: list[int]) -> int:
    """Append one ranking's items and their ranks, and return how many there are."""
    if isinstance(ranking, Mapping):
        raise InputError(f"{where} must list its items, best first, not map them to numbers")
    before = len(names)
    for rank, entry in enumerate(as_list(ranking, where)):
        if isinstance(entry, set | frozenset):
            names += in_fixed_order(entry)
            ranks += [rank] * len(entry)
        else:
            names.append(entry)
            ranks.append(rank)
    return len(names) - before


def _tally(n: int, entries: Entries, counts: NDArray[Any]) -> Rows:
    """One item at a time, so that memory follows the input and not the number of pairs."""
    rows = bits.empty_rows(n)
    nearly_complete = len(counts) * n <= 8 * len(entries.items)
    beaten_by = _beaten_in_table if nearly_complete else _beaten_in_lists
    for item, beaten in enumerate(beaten_by(n, entries, counts)):
        bits.set_arcs(rows, np.array(item), beaten)
    return rows


def _beaten_in_table(n: int, entries: Entries, counts: NDArray[Any]) -> Iterator[Codes]:
    ranks = np.full((len(counts), n), np.nan, np.float32)  # NaN is neither above nor below.
    ranks[entries.ballots, entries.items] = entries.ranks
    if counts.sum() < 2**24:  # float32 then adds exactly, and BLAS does it fastest.
        counts = counts.astype(np.float32)
    for item in range(n):
        own = ranks[:, item, None]
        votes = (own < ranks).view(np.int8) - (own > ranks).view(np.int8)
        yield np.flatnonzero(counts @ votes.astype(counts.dtype) > 0)


def _beaten_in_lists(n: int, entries: Entries, counts: NDArray[Any]) -> Iterator[Codes]:
    starts = np.searchsorted(entries.ballots, np.arange(len(counts) + 1))
    by_item = np.argsort(entries.items, kind="stable")
    margins = np.zeros(n, counts.dtype)
    for own in np.split(by_item, np.cumsum(np.bincount(entries.items, minlength=n)))[:n]:
        ballots = entries.ballots[own]
        lengths = starts[ballots + 1] - starts[ballots]
        # Every entry of every ranking that holds this item.
        others = np.repeat(starts[ballots + 1] - np.cumsum(lengths), lengths)
        others += np.arange(len(others))
        signs = np.sign(entries.ranks[others] - np.repeat(entries.ranks[own], lengths))
        rivals = entries.items[others]
        np.add.at(margins, rivals, signs * np.repeat(counts[ballots], lengths))
        yield rivals[margins[rivals] > 0]
        margins[rivals] = 0
