"""A weighted graph without loops or opposite arcs."""

from collections.abc import Sequence

from tfvs._backend.pure.matrix.pack import select, transpose
from tfvs._common.bits import Rows
from tfvs._common.cycles import shortest_cycle
from tfvs._common.sets import members_of, set_of_row


class Graph:
    """`out[v]` is the set that v beats, and `into[v]` the set that beats v. It never changes."""

    def __init__(self, rows: Rows, weight: Sequence[int] | None = None) -> None:
        self.rows = rows
        self.n = n = len(rows)
        self.everyone = (1 << n) - 1
        self.weight = [1] * n if weight is None else list(weight)
        self.out = list(map(set_of_row, rows))
        self.complete = sum(map(int.bit_count, self.out)) == n * (n - 1) // 2
        if self.complete:
            self.into = [self.everyone ^ 1 << v ^ losers for v, losers in enumerate(self.out)]
        else:
            self.into = list(map(set_of_row, transpose(rows)))

    def induced(self, members: Sequence[int], weight: Sequence[int] | None = None) -> "Graph":
        """Vertex i of the result is `members[i]`. `weight` is by this graph's numbers."""
        weight = self.weight if weight is None else weight
        return Graph(select(self.rows, members), [weight[v] for v in members])

    def weight_of(self, vertices: int) -> int:
        return sum(self.weight[v] for v in members_of(vertices))

    def cycle_through(self, v: int, within: int, *, longest: int | None = None) -> list[int]:
        return shortest_cycle(self.out.__getitem__, v, self.into[v], within, longest=longest)
