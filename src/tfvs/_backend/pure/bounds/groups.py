"""Groups of pairs, and groups of triples.

A tuple is two or three vertices whose results are all upsets, with one share on each. Two upsets
x > y and x' > y' hold a cycle when y beats x' and y' beats x. In a group that is so for any two
tuples and any two of their positions, so for each two positions at most one tuple keeps both.

Each tuple thus loses all its members but one, except that each two positions spare one more member
somewhere. A group of pairs costs the sum of its tuples' shares less the largest, and a group of
triples twice that sum less three times the largest.
"""

from itertools import combinations
from typing import NamedTuple

from tfvs._backend.protocol import RawPiece
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.matrix.graph import Graph
from tfvs._backend.pure.run import Run

GROUP_TUPLES = 256  # Checking a group takes time quadratic in this.
OPEN_GROUPS = 96  # A tuple tries only the latest groups.
FEWEST_TRIPLES = 5  # With fewer, counted by their shares, blocks make more of the weight.


class Upsets(NamedTuple):
    """One tuple. Each member beats those after it."""

    members: tuple[int, ...]
    share: int


class _Group:
    def __init__(self, graph: Graph, width: int) -> None:
        self.graph = graph
        self.tuples: list[Upsets] = []
        self.allowed = [graph.everyone] * width  # For each position of a further tuple.

    def fits(self, members: tuple[int, ...]) -> bool:
        return len(self.tuples) < GROUP_TUPLES and all(
            allowed >> v & 1 for allowed, v in zip(self.allowed, members, strict=True)
        )

    def add(self, upsets: Upsets) -> None:
        self.tuples.append(upsets)
        for (first, x), (second, y) in combinations(enumerate(upsets.members), 2):
            self.allowed[first] &= self.graph.out[y]
            self.allowed[second] &= self.graph.into[x]


def pack_groups(run: Run, packing: Packing, tuples: list[Upsets]) -> None:
    """First fit, largest share first. All the tuples together must fit into the weight left."""
    groups: list[_Group] = []
    for upsets in sorted(tuples, key=lambda upsets: -upsets.share):
        latest = groups[-OPEN_GROUPS:]
        run.spend(3 + len(latest) // 2)
        group = next((group for group in latest if group.fits(upsets.members)), None)
        if group is None:
            groups.append(group := _Group(packing.graph, len(upsets.members)))
        group.add(upsets)
    for group in groups:
        if len(group.tuples) > 1:
            _charge(packing, group.tuples)


def _charge(packing: Packing, tuples: list[Upsets]) -> None:
    """The tuples come largest share first. The largest buys nothing beyond the second largest."""
    cap = tuples[1].share
    members = tuple(v for upsets in tuples for v in upsets.members)
    shares = tuple(min(upsets.share, cap) for upsets in tuples for _ in upsets.members)
    total = sum(min(upsets.share, cap) for upsets in tuples)
    if len(tuples[0].members) == 2:
        packing.add(RawPiece("pairs", members, shares, total - cap))
    elif total >= FEWEST_TRIPLES * cap:
        packing.add(RawPiece("triples", members, shares, 2 * total - 3 * cap))
