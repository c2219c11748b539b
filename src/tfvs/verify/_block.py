"""The optimum of one block of a certificate, for `verify` alone. It shares nothing with the solver.

It finds the heaviest set without a cycle by deciding the items one by one, highest number first.
Keeping an item joins all that beat it to all that it beats, so an item that comes to beat itself
can no longer be kept. The lowest k items are solved for k = 1, 2, ..., and each result bounds the
searches that follow.

The arcs are one integer, with bit `STRIDE * i + j` for "i beats j", which makes a join one product.
"""

from collections.abc import Sequence

from tfvs._backend.protocol import BLOCK_LIMIT

STRIDE = BLOCK_LIMIT + 1
ROW = (1 << STRIDE) - 1
COLUMN = sum(1 << STRIDE * i for i in range(BLOCK_LIMIT))
DIAGONAL = sum(1 << STRIDE * i + i for i in range(BLOCK_LIMIT))
# Modulo 2**k - 1, bit k + i falls on bit i. So `% ROW` gathers the diagonal into a set of items,
# and `% GATHER_COLUMN` does the same for a column.
GATHER_COLUMN = (1 << STRIDE - 1) - 1


def _rows_with_any(arcs: int) -> int:
    """Adding ones carries into the spare bit at the end of each row that is not empty."""
    return (arcs + COLUMN * GATHER_COLUMN >> BLOCK_LIMIT & COLUMN) % GATHER_COLUMN


def block_optimum(beats: list[int], members: list[int], shares: Sequence[int]) -> int:
    """The least sum of shares whose removal leaves these items without a cycle."""

    def net_wins(item: int) -> int:
        return sum((beats[item] >> other & 1) - (beats[other] >> item & 1) for other in members)

    ranked = sorted(zip(members, shares, strict=True), key=lambda entry: net_wins(entry[0]))
    arcs = sum(
        (beats[winner] >> loser & 1) << STRIDE * i + j
        for i, (winner, _) in enumerate(ranked)
        for j, (loser, _) in enumerate(ranked)
    )
    return sum(shares) - _heaviest_acyclic(arcs, [share for _, share in ranked])


def _heaviest_acyclic(arcs: int, shares: list[int]) -> int:
    best_below = [0]  # Entry k: the heaviest acyclic set among the items below k.
    best = 0

    def may_exceed(undecided: int, needed: int) -> bool:
        """Some items count in full, and those below them for no more than their best."""
        while needed >= 0:
            if best_below[top := undecided.bit_length()] <= needed:
                return False
            needed -= shares[top - 1]
            undecided ^= 1 << top - 1
        return True

    def search(arcs: int, undecided: int, total: int, *, keep_first: bool = False) -> None:
        nonlocal best
        best = max(best, total)
        while may_exceed(undecided, best - total):
            item = undecided.bit_length() - 1
            undecided ^= 1 << item
            winners, losers = arcs >> item & COLUMN, arcs >> STRIDE * item & undecided
            joined = arcs | winners * losers
            search(joined, undecided & ~((joined & DIAGONAL) % ROW), total + shares[item])
            # If the join adds no arc among the undecided, removing the item instead gains nothing.
            if keep_first or not _rows_with_any(joined ^ arcs) & undecided:
                return

    for item, share in enumerate(shares):
        best_below.append(best + share)
        search(arcs, (2 << item) - 1, 0, keep_first=True)
        best_below[-1] = best
    return best
