"""Finding triples to group: a vertex from each third of a range, whose results are all upsets."""

from tfvs._backend.pure.bounds.groups import Upsets, pack_groups
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.run import Run
from tfvs._common.sets import lowest, members_of

# Triples are sought only where groups can grow large: in a range of so many vertices, whose top
# third wins at least so much of its results against the bottom third.
SHORTEST_RANGE = 96
LEAST_BEATEN = 0.8


def pack_triple_groups(run: Run, packing: Packing) -> None:
    """The graph's vertices should be sorted by score."""
    for first, end in packing.halves(SHORTEST_RANGE):
        second, third = first + (end - first) // 3, end - (end - first) // 3
        tops = list(members_of(packing.live_within(first, second)))
        middle, bottom = packing.live_within(second, third), packing.live_within(third, end)
        beaten = sum((packing.graph.out[top] & bottom).bit_count() for top in tops)
        run.spend(10 + end - first)
        if beaten >= LEAST_BEATEN * len(tops) * bottom.bit_count():
            pack_groups(run, packing, _find_triples(run, packing, tops, middle, bottom))


def _find_triples(
    run: Run, packing: Packing, tops: list[int], middle: int, bottom: int
) -> list[Upsets]:
    into, left, live = packing.graph.into, packing.left.copy(), packing.live
    triples = []
    for top in tops:
        for between in members_of(into[top] & middle & live):
            run.spend(2)
            lows = into[top] & into[between] & bottom
            while left[top] and left[between] and lows & live:
                members = lowest(lows & live), between, top
                triples.append(Upsets(members, share := min(left[v] for v in members)))
                for v in members:
                    left[v] -= share
                    if not left[v]:
                        live &= ~(1 << v)
            if not left[top]:
                break
    return triples
