"""Items that must stay: whether they can, and an answer in which they do."""

from collections.abc import Sequence

from tfvs._build.labels import show
from tfvs._protocol import Rows
from tfvs._pure.matrix.components import strong_components
from tfvs._pure.matrix.graph import Graph
from tfvs._pure.matrix.order import order_for_users
from tfvs._pure.matrix.pack import select
from tfvs._pure.matrix.sets import set_of
from tfvs._pure.search.restore import restore_needless
from tfvs.errors import InputError
from tfvs.tournament import Tournament


def refuse_cycle(tournament: Tournament, keep: list[int]) -> None:
    graph = Graph(select(tournament._rows, keep))
    for members in strong_components(graph):
        if len(members) > 1:
            cycle = graph.cycle_through(members[0], set_of(members))
            path = " > ".join(show(tournament.labels[keep[v]]) for v in [*cycle, cycle[0]])
            raise InputError(f"the items in keep cannot all stay, as they hold a cycle: {path}")


def chain_keeping(
    rows: Rows, weights: Sequence[int], keep: list[int], preferred: list[int]
) -> list[int]:
    """The order of a minimal answer that keeps `keep`, and then as much of `preferred` as fits."""
    graph = Graph(rows, weights)
    kept = restore_needless(graph, set_of(keep), among=preferred)
    return order_for_users(graph, restore_needless(graph, kept))
