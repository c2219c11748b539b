"""Pair groups as pieces.

Reduce across the middle of a range yields upsets, each with one share on both ends. If any two
pairs of a group hold a cycle among their ends, at most one pair survives whole, so the group costs
the sum of its pairs' shares less the largest.
"""

from dataclasses import dataclass, field

from tfvs._backend.protocol import RawPiece
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.pivot.reduce import Upset, reduce_across
from tfvs._backend.pure.run import Run

GROUP_PAIRS = 256  # Checking a group takes time quadratic in this.


@dataclass
class _Group:
    pairs: list[Upset] = field(default_factory=list)
    befores: int = 0
    afters: int = 0


def pack_pair_groups(run: Run, packing: Packing) -> None:
    """The graph's vertices should be sorted by score."""
    ranges = [(0, packing.graph.n)]
    while ranges:
        first, end = ranges.pop()
        if end - first < 4:
            continue
        middle = (first + end) // 2
        before = packing.live & (1 << middle) - (1 << first)
        after = packing.live & (1 << end) - (1 << middle)
        *_, upsets = reduce_across(packing.graph, before, after, packing.left.copy())
        run.spend(10 + end - first + packing.graph.n // 100)
        for group in _first_fit(run, packing, [upset for upset in upsets if upset.share]):
            if len(group.pairs) > 1:
                packing.add(_as_piece(group.pairs))
        ranges += [(middle, end), (first, middle)]


def _first_fit(run: Run, packing: Packing, upsets: list[Upset]) -> list[_Group]:
    """Pairs x > y and x' > y' hold a cycle when y beats x' and y' beats x."""
    graph = packing.graph
    groups: list[_Group] = []
    for pair in sorted(upsets, key=lambda upset: -upset.share):
        run.spend(3 + len(groups) // 4)
        unbeaten, not_beating = ~graph.out[pair.before], ~graph.into[pair.after]
        for group in groups:
            fits = not (group.afters & unbeaten or group.befores & not_beating)
            if fits and len(group.pairs) < GROUP_PAIRS:
                break
        else:
            groups.append(group := _Group())
        group.pairs.append(pair)
        group.befores |= 1 << pair.before
        group.afters |= 1 << pair.after
    return groups


def _as_piece(pairs: list[Upset]) -> RawPiece:
    """The pairs come largest share first. The largest buys nothing beyond the second largest."""
    cap = pairs[1].share
    members = tuple(v for pair in pairs for v in (pair.after, pair.before))
    shares = tuple(min(pair.share, cap) for pair in pairs for _ in range(2))
    return RawPiece("pairs", members, shares, sum(shares) // 2 - cap)
