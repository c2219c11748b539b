"""Orders of vertices: by score, and along the arcs."""

from collections.abc import Iterable

from tfvs._backend.pure.matrix.graph import Graph
from tfvs._common.sets import lowest, members_of, set_of


def sort_by_score(graph: Graph, members: list[int]) -> list[int]:
    """Best first, by the share of wins among `members`."""
    within = set_of(members)

    def share_of_losses(v: int) -> float:
        wins, losses = (graph.out[v] & within).bit_count(), (graph.into[v] & within).bit_count()
        # One made-up win and loss keep a vertex with few results away from the ends.
        return (losses + 1) / (wins + losses + 2)

    return sorted(members, key=share_of_losses)


def postorder(arcs: list[int], roots: Iterable[int], within: int) -> list[int]:
    """Depth first: a vertex is written once all that it leads to are written or under way."""
    order = []
    for root in roots:
        stack = [root] if within >> root & 1 else []
        while stack:
            within &= ~(1 << stack[-1])
            if unseen := arcs[stack[-1]] & within:
                stack.append(lowest(unseen))
            else:
                order.append(stack.pop())
    return order


def order_acyclic(graph: Graph, kept: int) -> list[int]:
    """A set without a cycle, winners first. Where the arcs leave a choice, the score decides."""
    by_score = sort_by_score(graph, list(members_of(kept)))
    return by_score if graph.complete else postorder(graph.into, by_score, kept)


def order_for_users(graph: Graph, kept: int) -> list[int]:
    """The same, but results against removed vertices count in the score too."""
    if graph.complete:
        return order_acyclic(graph, kept)
    by_score = [v for v in sort_by_score(graph, list(range(graph.n))) if kept >> v & 1]
    renumbered = graph.induced(by_score)  # So that the search also meets the stronger first.
    places = postorder(renumbered.into, range(renumbered.n), renumbered.everyone)
    return [by_score[place] for place in places]
