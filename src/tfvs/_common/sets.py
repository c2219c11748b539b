"""Sets of vertices as integers."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray


def set_of(members: Iterable[int]) -> int:
    """The members must be distinct."""
    return sum(1 << v for v in members)


def lowest(vertices: int) -> int:
    return (vertices & -vertices).bit_length() - 1


def members_of(vertices: int) -> Iterator[int]:
    """In ascending order."""
    while vertices:
        bit = vertices & -vertices
        vertices ^= bit
        yield bit.bit_length() - 1


def set_of_row(row: NDArray[np.uint8] | NDArray[np.uint64]) -> int:
    return int.from_bytes(row.tobytes(), "little")


def set_of_flags(flags: NDArray[np.bool_]) -> int:
    return set_of_row(np.packbits(flags, bitorder="little"))


def flags_of(vertices: int, n: int) -> NDArray[np.bool_]:
    packed = np.frombuffer(vertices.to_bytes((n + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=n, bitorder="little").view(np.bool_)
