"""The results that an order contradicts, read straight from the packed rows."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tfvs._common import bits
from tfvs.tournament import Tournament


def upset_places(tournament: Tournament, order: Sequence[Hashable]) -> Iterator[NDArray[np.intp]]:
    """Rows of the winners' and the losers' places, in rising order, a bounded number at a time."""
    n = len(order)
    items = np.array([tournament._positions[label] for label in order], np.intp)
    for band in bits.bands(n):
        wins = bits.unpack(tournament._rows[items[band]], n)
        winners, losers = np.nonzero(np.tril(wins.take(items[: band.stop], axis=1), band.start))
        yield np.stack([winners + band.start, losers])


def upset_pairs(tournament: Tournament, order: Sequence[Hashable]) -> Iterator[tuple[Any, Any]]:
    for places in upset_places(tournament, order):
        winners, losers = (map(order.__getitem__, side) for side in places.tolist())
        yield from zip(winners, losers, strict=True)
