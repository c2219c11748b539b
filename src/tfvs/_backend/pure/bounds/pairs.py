"""Finding pairs to group: the upsets that Reduce meets across the middle of a range."""

from tfvs._backend.pure.bounds.groups import Upsets, pack_groups
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.pivot.reduce import reduce_across
from tfvs._backend.pure.run import Run


def pack_pair_groups(run: Run, packing: Packing) -> None:
    """The graph's vertices should be sorted by score."""
    for first, end in packing.halves(shortest=4):
        middle = (first + end) // 2
        before, after = packing.live_within(first, middle), packing.live_within(middle, end)
        *_, found = reduce_across(packing.graph, before, after, packing.left.copy())
        run.spend(10 + end - first + packing.graph.n // 100)
        pairs = [Upsets((pair.after, pair.before), pair.share) for pair in found if pair.share]
        pack_groups(run, packing, pairs)
