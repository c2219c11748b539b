"""Choosing the members of a block.

A block proves most when its members are heavy and no long chain runs through them. Many triangles
are not enough for that: three families of copies in a cycle have the most triangles, yet two whole
families can stay. So a newcomer should also play unlike every member.
"""

import numpy as np

from tfvs._backend.protocol import BLOCK_LIMIT
from tfvs._backend.pure.bounds.packing import Packing
from tfvs._backend.pure.run import Run
from tfvs._common.sets import flags_of

# Copies share a weight, so the heaviest candidates tend to be copies of one another. Weight thus
# counts only up to a part of the first member's, and is raised at random by up to a part of itself.
WEIGHT_CAP, WEIGHT_JITTER = 0.6, 0.3
JITTER_LEVELS = 1021  # A prime, so that multiplying by a random number shuffles them.
# Nothing closes a triangle with copies alone. So until there is one, each newcomer is sought this
# many times further from the first member.
WIDENING = 4


def grow_block(run: Run, packing: Packing, pool: list[int]) -> list[int]:
    """The pool starts with its heaviest vertex, and goes on by the distance from that."""
    if len(pool) <= BLOCK_LIMIT:
        return pool
    graph, left, vertices = packing.graph, packing.left, np.array(pool)
    jitter = vertices * run.random_below(JITTER_LEVELS) % JITTER_LEVELS / JITTER_LEVELS
    weight = np.minimum([left[v] / left[pool[0]] for v in pool], WEIGHT_CAP)
    weight *= 1 + WEIGHT_JITTER * jitter
    # For each candidate: the members that it beats and that beat it, and the triangles it closes.
    losers, winners, triangles = np.zeros((3, len(pool)), np.uint32)
    member_bits = np.uint32(1) << np.arange(BLOCK_LIMIT, dtype=np.uint32)
    members, nearest, cyclic = [0], 1, False
    for index, bit in enumerate(member_bits[:-1]):
        newest = members[-1]
        wins = flags_of(graph.into[pool[newest]], graph.n)[vertices]
        loses = flags_of(graph.out[pool[newest]], graph.n)[vertices]
        closing = wins * (losers[newest] & winners) | loses * (winners[newest] & losers)
        triangles += np.bitwise_count(closing)
        losers |= wins * bit
        winners |= loses * bit
        differences = (losers ^ losers[members, None]) & ~member_bits[: index + 1, None]
        novelty = 1.0 + np.bitwise_count(differences).min(axis=0)
        score = (4 * triangles + 1) * novelty**2 * weight
        score[members] = -1
        chosen = int(score.argmax())
        cyclic = cyclic or bool(triangles[chosen])
        if not cyclic:
            chosen = nearest + int(score[nearest:].argmax())
            # Enough must lie beyond it that one of them is not a member yet.
            nearest = min(WIDENING * nearest, len(pool) - BLOCK_LIMIT)
        members.append(chosen)
    return [pool[place] for place in members]
