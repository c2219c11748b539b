"""Branch and reduce: remove a vertex, or keep it by joining its in- to its out-neighbours.

A join keeps every cycle through the vertex alive among the others, so it can leave opposite arcs
and loops. The search is depth first, on a stack of its own.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from tfvs._backend.protocol import Technique
from tfvs._backend.pure.run import Run
from tfvs._backend.pure.search.incumbent import Incumbent
from tfvs._common.cycles import shortest_cycle
from tfvs._common.sets import members_of


@dataclass(slots=True)
class _Node:
    out: list[int]
    into: list[int]
    open: int  # The vertices not yet decided. Arcs to any others are stale.
    kept: int = 0
    cost: int = 0

    def copy(self) -> "_Node":
        return _Node(self.out.copy(), self.into.copy(), self.open, self.kept, self.cost)

    def remove(self, v: int, weight: int) -> None:
        self.open ^= 1 << v
        self.cost += weight

    def keep(self, v: int) -> None:
        self.open ^= 1 << v
        self.kept |= 1 << v
        winners, losers = self.into[v] & self.open, self.out[v] & self.open
        for u in members_of(winners):
            self.out[u] |= losers
        for u in members_of(losers):
            self.into[u] |= winners

    def paths_through(self, v: int) -> int:
        return (self.into[v] & self.open).bit_count() * (self.out[v] & self.open).bit_count()


def branch_search(run: Run, best: Incumbent) -> Iterator[None]:
    """Ends with the incumbent proven optimal, or else when the stack outgrows its memory."""
    graph = best.graph
    weight = graph.weight
    deepest = run.memory_for(graph.n) // (graph.n * (80 + graph.n // 3))
    stack = [_Node(graph.out.copy(), graph.into.copy(), graph.everyone)]
    while stack and not best.optimal:
        if len(stack) > deepest:
            return
        node = stack.pop()
        _reduce(run, node, weight)
        if not node.open:
            best.offer(node.kept)
        elif not _costs_at_least(run, node, weight, best.weight - node.cost):
            v = max(members_of(node.open), key=node.paths_through)
            keeping = node.copy()
            keeping.keep(v)
            node.remove(v, weight[v])
            stack += [keeping, node]
        yield
    best.raise_bound(best.weight)


def _reduce(run: Run, node: _Node, weight: list[int]) -> None:
    contracts = run.allows(Technique.BRANCH_FUNNELS)
    before = 0
    while node.open != before:
        before = node.open
        for v in members_of(before):
            sides = node.into[v] & node.open, node.out[v] & node.open
            if sides[0] >> v & 1:
                node.remove(v, weight[v])
            elif not all(sides) or (contracts and any(_stands_in(s, v, weight) for s in sides)):
                node.keep(v)
                run.spend(node.open.bit_count() // 4)
            run.spend(2)


def _stands_in(side: int, v: int, weight: list[int]) -> bool:
    """A lone neighbour is on all of v's cycles. If it is no heavier, it can go in v's place."""
    return side.bit_count() == 1 and weight[side.bit_length() - 1] <= weight[v]


def _costs_at_least(run: Run, node: _Node, weight: list[int], needed: int) -> bool:
    """Pack cycles into the weights, short ones first. Each costs the share that it takes."""
    left, live = weight.copy(), node.open
    for longest in (2, 3, None):
        for v in members_of(live):
            while needed > 0 and live >> v & 1:
                run.spend(3 + live.bit_count() // 8)
                cycle = shortest_cycle(node.out.__getitem__, v, node.into[v], live, longest=longest)
                if not cycle:
                    break
                share = min(left[u] for u in cycle)
                needed -= share
                for u in cycle:
                    left[u] -= share
                    live ^= (not left[u]) << u
    return needed <= 0
