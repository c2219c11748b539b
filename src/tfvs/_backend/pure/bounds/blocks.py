"""Blocks as pieces.

An answer also breaks the cycles inside any subset, so a block costs its own exact optimum under its
shares. Each is grown around the vertex with most weight left.
"""

from tfvs._backend.protocol import BLOCK_LIMIT, RawPiece
from tfvs._backend.pure.bounds.grow import grow_block
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.exact.chain import solve_by_chain
from tfvs._backend.pure.matrix.components import strong_components
from tfvs._backend.pure.matrix.order import sort_by_score
from tfvs._backend.pure.run import Run
from tfvs._backend.pure.search.incumbent import Incumbent
from tfvs._common.sets import members_of, set_of

BLOCK_STEPS = 200_000
CAP_PERCENTILE = 80


def pack_blocks(run: Run, packing: Packing, near: int, spread: int = 0) -> None:
    """A block is grown from the `near` live vertices nearest its seed, and `spread` others."""
    live = packing.live
    while live:
        run.spend(1500 + packing.graph.n)
        grown = grow_block(run, packing, _pool(packing, list(members_of(live)), near, spread))
        # Each round uses up a vertex or sets some aside, so the loop ends.
        if not _charge(run, packing, grown):
            live &= ~set_of(grown)
        live &= packing.live


def _pool(packing: Packing, live: list[int], near: int, spread: int) -> list[int]:
    seed = max(live, key=packing.left.__getitem__)
    nearest = sorted(live, key=lambda v: abs(v - seed))
    others = nearest[near:]
    count = min(spread, len(others))
    return nearest[:near] + [others[i * len(others) // count] for i in range(count)]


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
