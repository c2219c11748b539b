"""The evidence for a lower bound, which `tfvs.verify` checks."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal


@dataclass(frozen=True)
class Piece:
    """A few items, each with a share of its weight. Any answer removes shares worth `cost`.

    A `cycle` lists its members in order, and costs their common share. A `block` has at most 32
    members, and costs its own optimum under the shares. A group of `pairs` lists x1, y1, x2, y2,
    ..., both ends of a pair with one share; any two pairs hold a cycle, so the group costs the sum
    of the pairs' shares less the largest. A group of `triples` lists x1, y1, z1, x2, ..., each
    with one share; its (x, y), its (y, z) and its (x, z) are each a group of pairs, so it costs
    twice the sum of the triples' shares less three times the largest.
    """

    kind: Literal["cycle", "block", "pairs", "triples"]
    members: tuple[Any, ...]
    shares: tuple[int, ...]
    cost: int


@dataclass(frozen=True, repr=False)
class Certificate:
    """Pieces that together spend no more of an item than its weight, so that their costs add up.

    Shares and costs are integers, and one of them is worth `scale` in the caller's numbers. The
    bound holds for the answers that remove nothing in `keep`, so those items' shares have no limit.
    """

    pieces: tuple[Piece, ...]
    scale: Fraction = Fraction(1)
    keep: tuple[Any, ...] = ()

    def __repr__(self) -> str:
        return f"<Certificate pieces={len(self.pieces)} keep={len(self.keep)}>"
