"""A lower bound under construction.

Each vertex's weight is split into shares among pieces. Any answer pays each piece's cost out of the
shares of the vertices that it removes, so it weighs at least the sum of the costs.
"""

from collections.abc import Iterator

from tfvs._backend.protocol import RawPiece
from tfvs._backend.pure.matrix.graph import Graph
from tfvs._common.sets import set_of


class Packing:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.left = list(graph.weight)
        self.live = set_of(v for v in range(graph.n) if self.left[v])  # Those with weight left.
        self.pieces: list[RawPiece] = []
        self.bound = 0

    def add(self, piece: RawPiece) -> None:
        for v, share in zip(piece.members, piece.shares, strict=True):
            self.left[v] -= share
            if not self.left[v]:
                self.live &= ~(1 << v)
        self.pieces.append(piece)
        self.bound += piece.cost

    def live_within(self, first: int, end: int) -> int:
        return self.live & (1 << end) - (1 << first)

    def halves(self, shortest: int) -> Iterator[tuple[int, int]]:
        """The range of all vertices, its two halves, their halves and so on."""
        ranges = [(0, self.graph.n)]
        while ranges:
            first, end = ranges.pop()
            if end - first >= shortest:
                yield first, end
                middle = (first + end) // 2
                ranges += [(middle, end), (first, middle)]
