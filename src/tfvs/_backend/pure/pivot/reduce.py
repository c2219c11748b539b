"""Algorithm 1 of the paper, and its degree filter."""

from collections.abc import Sequence
from typing import NamedTuple

from tfvs._backend.pure.matrix.graph import Graph
from tfvs._common.bits import Rows
from tfvs._common.sets import lowest, members_of


class Upset(NamedTuple):
    """An arc from `after` to `before`, both of which gave up `share` of their weight."""

    after: int
    before: int
    share: int
    deleted: int


def reduce_across(
    graph: Graph, before: int, after: int, weight: list[int]
) -> tuple[int, int, list[Upset]]:
    """Delete the lighter end of each arc from `after` to `before`, and charge `weight` for it.

    Returns what is left of the two sides, and the arcs.
    """
    upsets = []
    for x in members_of(after):
        while beaten := graph.out[x] & before:
            y = lowest(beaten)
            deleted = x if weight[x] <= weight[y] else y
            share = weight[deleted]
            weight[x] -= share
            weight[y] -= share
            upsets.append(Upset(x, y, share, deleted))
            if deleted == x:
                after ^= 1 << x
                break
            before ^= 1 << y
    return before, after, upsets


def filter_by_degree(graph: Graph, most: int) -> list[int]:
    """The vertices of a complete tournament with at most `most` wins and at most `most` losses."""
    return [v for v in range(graph.n) if graph.n - 1 - most <= graph.out[v].bit_count() <= most]


def reduce(rows: Rows, weights: Sequence[int] | None, pivot: int) -> tuple[list[int], list[int]]:
    graph = Graph(rows, weights)
    left = list(graph.weight)
    *_, upsets = reduce_across(graph, graph.into[pivot], graph.out[pivot], left)
    return [upset.deleted for upset in upsets], left


def pivot_candidates(rows: Rows) -> list[int]:
    return filter_by_degree(Graph(rows), 8 * len(rows) // 9)
