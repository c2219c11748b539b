"""What each kind of piece proves: the least that any answer removes of its shares.

An item may occur in a cycle or a group more than once. Removing it then removes each of its shares.
"""

from collections.abc import Sequence

import numpy as np

from tfvs.verify._block import block_optimum
from tfvs.verify._facts import Facts

ROWS_AT_ONCE = 256  # Of a group's table of results, so that a huge group needs no huge table.


def _cycle_cost(facts: Facts, members: list[int], shares: Sequence[int]) -> int:
    closed = all(facts.beats(members[i - 1], item) for i, item in enumerate(members))
    return min(shares) if closed else 0


def _pairs_cost(facts: Facts, members: list[int], shares: Sequence[int]) -> int:
    """No two pairs both survive whole, so all but one lose an end."""
    if not _any_two_hold_a_cycle(facts, members[::2], members[1::2]):
        return 0
    least = list(map(min, shares[::2], shares[1::2]))
    return sum(least) - max(least)


def _any_two_hold_a_cycle(facts: Facts, xs: list[int], ys: list[int]) -> bool:
    """Whether there is a cycle among the ends of any two of the pairs (xs[i], ys[i])."""
    x_beats_y = np.array(list(map(facts.beats, xs, ys)))
    for first in range(0, len(xs), ROWS_AT_ONCE):
        some = slice(first, first + ROWS_AT_ONCE)
        # Most hold the cycle x, y, x', y'. The others are searched for any cycle.
        usual = x_beats_y[some, None] & facts.table(ys[some], xs)
        usual &= x_beats_y & facts.table(ys, xs[some]).T
        for i, j in (np.argwhere(~usual) + np.array([first, 0])).tolist():
            if i < j and not _holds_cycle(facts, list({xs[i], ys[i], xs[j], ys[j]})):
                return False
    return True


def _holds_cycle(facts: Facts, items: list[int]) -> bool:
    return block_optimum(facts, items, [1] * len(items)) > 0


COSTS = {
    "cycle": _cycle_cost,
    "block": block_optimum,
    "pairs": _pairs_cost,
}
