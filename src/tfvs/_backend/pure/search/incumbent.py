"""The best answer and the best bound found for one graph."""

from tfvs._backend.pure.matrix.graph import Graph


class Incumbent:
    """Starts by removing everything."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.total = sum(graph.weight)
        self.kept = 0
        self.weight = self.total  # Of the vertices that are not kept.
        self.bound = 0

    def offer(self, kept: int) -> None:
        """Take this acyclic set if it is the first, or makes the answer strictly lighter."""
        weight = self.total - self.graph.weight_of(kept)
        if weight < self.weight or not self.kept:
            self.kept, self.weight = kept, weight

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, bound)

    @property
    def optimal(self) -> bool:
        return self.weight <= self.bound

    @property
    def certified(self) -> bool:
        return self.weight <= 2 * self.bound
