"""Rankings, of which the majority decides each pair."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from tfvs._common import bits
from tfvs._common.labels import (
    Built,
    Labels,
    as_list,
    check_labels,
    in_fixed_order,
    is_frame,
    is_missing,
    show,
)
from tfvs._common.votes import Array, BallotVotes
from tfvs._input.columns import Codes, Place, encode
from tfvs._input.tally import exact_counts, tally_ballots
from tfvs.errors import InputError

UNRANKED = ("ignore", "last")


def check_unranked(unranked: Any) -> None:
    if not isinstance(unranked, str) or unranked not in UNRANKED:
        raise InputError(f"unranked must be 'ignore' or 'last', not {show(unranked)}")


def from_rankings(
    rankings: Any, counts: Any, labels: Any, unranked: str, place: Place = "ranking {}".format
) -> Built:
    check_unranked(unranked)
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
    if labels is None:
        _check_groups(column.values)
    items = column.spread(map(positions.get, column.values), np.int32)
    entries = Entries(ballots, items, np.array(ranks, np.int32))
    times = exact_counts(counts, len(rankings), "rankings")
    return from_entries(tuple(positions), entries, times, unranked, place)


class Entries(NamedTuple):
    """All rankings end to end: entry e says that `ballots[e]` gives `items[e]` rank `ranks[e]`."""

    ballots: Codes
    items: Codes
    ranks: Codes


def from_entries(
    labels: Labels, entries: Entries, counts: tuple[Array, int], unranked: str, place: Place
) -> Built:
    n = len(labels)
    bits.check_size(n)
    keys = np.sort(entries.ballots.astype(np.int64) * n + entries.items)
    if (repeats := keys[1:][keys[1:] == keys[:-1]]).size:
        ballot, item = divmod(int(repeats[0]), n)
        raise InputError(f"{place(ballot)}: {show(labels[item])} is ranked twice")
    times, scale = counts
    return tally_ballots(labels, BallotVotes(n, scale, *entries, times, unranked == "last"))


def _check_groups(names: list[Any]) -> None:
    """preflibtools writes every rank as a tuple, which would pass for one item's label."""
    if all(isinstance(name, tuple) for name in names) and any(len(name) == 1 for name in names):
        raise InputError(
            f"{show(names[0])} looks like a group of tied items; write each group as a set, "
            "as in [[set(group) for group in order] for order in orders], "
            "or give labels= if the tuples are the items"
        )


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
