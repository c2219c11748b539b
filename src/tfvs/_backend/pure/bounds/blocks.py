"""Blocks as pieces.

An answer also breaks the cycles inside any subset, so a block costs its own exact optimum under its
shares. Blocks are grown to hold many triangles.
"""

import numpy as np

from tfvs._backend.protocol import BLOCK_LIMIT, RawPiece
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.exact.chain import solve_by_chain
from tfvs._backend.pure.matrix.components import strong_components
from tfvs._backend.pure.matrix.order import sort_by_score
from tfvs._backend.pure.run import Run
from tfvs._backend.pure.search.incumbent import Incumbent
from tfvs._common.sets import flags_of, members_of, set_of

BLOCK_STEPS = 200_000
CAP_PERCENTILE = 85


def pack_blocks(run: Run, packing: Packing, pool_size: int) -> None:
    """A block is drawn from the `pool_size` live vertices whose scores are nearest its seed's."""
    live = packing.live
    while live:
        run.spend(1500 + packing.graph.n)
        grown = _grow(packing, list(members_of(live)), pool_size)
        # Each round uses up a vertex or sets some aside, so the loop ends.
        if not _charge(run, packing, grown):
            live &= ~set_of(grown)
        live &= packing.live


def _grow(packing: Packing, live: list[int], pool_size: int) -> list[int]:
    """From the heaviest vertex, keep adding the one with most triangles, times its weight left."""
    graph, left = packing.graph, packing.left
    seed = max(live, key=left.__getitem__)
    nearest = sorted(live, key=lambda v: abs(v - seed))[:pool_size]
    pool, size = np.array(nearest), np.array([left[v] / left[seed] for v in nearest])
    taken = np.zeros(len(pool), bool)
    # For each candidate: the members that it beats and that beat it, and the triangles it closes.
    losers, winners, triangles = np.zeros((3, len(pool)), np.uint32)
    chosen = 0
    for index in range(min(BLOCK_LIMIT, len(pool))):
        taken[chosen] = True
        wins = flags_of(graph.into[nearest[chosen]], graph.n)[pool]
        loses = flags_of(graph.out[nearest[chosen]], graph.n)[pool]
        closing = wins * (losers[chosen] & winners) | loses * (winners[chosen] & losers)
        triangles += np.bitwise_count(closing)
        losers |= wins * np.uint32(1 << index)
        winners |= loses * np.uint32(1 << index)
        chosen = int(np.where(taken, -1, (4 * triangles + 1) * size).argmax())
    members: list[int] = pool[taken].tolist()
    return members


def _charge(run: Run, packing: Packing, grown: list[int]) -> bool:
    """Add the block as a piece, unless it has no cycle or takes too long to solve."""
    graph = packing.graph
    # The share of a member on no cycle of the block would buy nothing.
    components = strong_components(graph.induced(grown))
    members = sort_by_score(graph, [grown[i] for part in components if len(part) > 1 for i in part])
    if not members:
        return False
    # The optimum would keep the few heaviest members for free, so their shares are capped. A graph
    # that fits in one block needs no cap: the cost is then its optimum.
    percentile = 100 if graph.n <= BLOCK_LIMIT else CAP_PERCENTILE
    cap = sorted(packing.left[v] for v in members)[(len(members) - 1) * percentile // 100]
    block = Incumbent(graph.induced(members, [min(left, cap) for left in packing.left]))
    solve_by_chain(run, block, BLOCK_STEPS)
    if block.optimal:
        packing.add(RawPiece("block", tuple(members), tuple(block.graph.weight), block.weight))
    return block.optimal
