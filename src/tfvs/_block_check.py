"""The optimum of one block of a certificate, for `verify` alone. It shares nothing with the solver.

It finds the heaviest set without a cycle by deciding the items one by one. Keeping an item joins
all that beat it to all that it beats, so an item that comes to beat itself can no longer be kept.
The last k items are solved for k = 1, 2, ..., and each result bounds the searches that follow.

The arcs are one integer, with bit `size * i + j` for "i beats j", which makes a join one product.
"""

from collections.abc import Sequence


def block_optimum(beats: list[int], members: list[int], shares: Sequence[int]) -> int:
    """The least sum of shares whose removal leaves these items without a cycle."""
    size = len(members)
    inside = sum(1 << item for item in members)
    ranked = sorted(zip(members, shares, strict=True), key=lambda m: _wins(beats, m[0], inside))
    arcs = sum(
        (beats[winner] >> loser & 1) << size * i + j
        for i, (winner, _) in enumerate(ranked)
        for j, (loser, _) in enumerate(ranked)
    )
    return sum(shares) - _heaviest_acyclic(arcs, [share for _, share in ranked])


def _wins(beats: list[int], item: int, inside: int) -> int:
    return (beats[item] & inside).bit_count()


def _heaviest_acyclic(arcs: int, shares: list[int]) -> int:
    size = len(shares)
    row = (1 << size) - 1
    column = sum(1 << size * i for i in range(size))
    diagonal = sum(1 << size * i + i for i in range(size))
    best_below = [0]  # Entry k: the heaviest acyclic set among the items below k.
    best = 0

    def keep(item: int, arcs: int, open_items: int, total: int) -> None:
        nonlocal best
        total += shares[item]
        best = max(best, total)
        arcs |= (arcs >> item & column) * (arcs >> size * item & row)
        # Modulo 2**size - 1, bit size * i + i falls on bit i.
        open_items &= ~((arcs & diagonal) % row)
        while open_items and total + best_below[open_items.bit_length()] > best:
            item = open_items.bit_length() - 1
            open_items ^= 1 << item
            keep(item, arcs, open_items, total)

    for item in range(size):
        keep(item, arcs, (1 << item) - 1, 0)
        best_below.append(best)
    return best
