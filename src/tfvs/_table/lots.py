"""The order in which a contest's items reach the solver, drawn by lot.

Among equally good answers the solver prefers some positions. In order of their names, the same
items would then be removed from contest after contest, and look worse than their results are. A lot
depends on the key and the name alone, so neither on the order of the rows nor on other contests.
"""

import zlib
from collections.abc import Hashable, Sequence

import numpy as np

from tfvs._common.votes import Array

_MIXING = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))  # SplitMix64's shifts and factors.


def order_by_lot(
    keys: Sequence[Hashable], labels: Sequence[Hashable], contest_of: Array, item_of: Array
) -> Array:
    """The members, still contest by contest. Those with equal lots keep their order."""
    lots = _checksums(keys)[contest_of] << 32 | _checksums(labels)[item_of]
    for shift, factor in _MIXING:
        lots = (lots ^ lots >> shift) * np.uint64(factor)
    return np.argsort(contest_of.astype(np.uint64) << 32 | lots >> 32, kind="stable")


def _checksums(values: Sequence[Hashable]) -> Array:
    """Unlike `hash`, they are the same in every process."""
    texts = (_text(value).encode(errors="backslashreplace") for value in values)
    return np.fromiter(map(zlib.crc32, texts), np.uint64, len(values))


def _text(value: Hashable) -> str:
    """The same for 7 and 7.0, of which whichever comes first stands for both."""
    return "\0".join(map(_text, value)) if type(value) is tuple else str(value).removesuffix(".0")
