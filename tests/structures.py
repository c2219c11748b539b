"""Seeded tournaments that are built from other tournaments, with weights that follow the build.

Their purpose is to starve the lower bounds, which would send `solve` into the complete recursion.
A structure is a boolean matrix, and the family that each item belongs to.
"""

import numpy as np
from oracles import circulant


def between(rng, low, high):
    """Even on a logarithmic scale."""
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def decided_by(forward):
    """The tournament that agrees with `forward` above the diagonal."""
    return np.triu(forward, 1) | np.triu(~forward, 1).T


def with_upsets(rng, beats, chance):
    return decided_by(beats ^ (rng.random(beats.shape, np.float32) < chance))


def plain(rng, n):
    place = np.arange(n)
    order, gap = place[:, None] < place, abs(place[:, None] - place)
    rate, reach = between(rng, 0.003, 0.3), between(rng, 2, n + 2)
    marked = rng.random(n) < between(rng, 0.05, 0.8)
    opinions = place + rng.normal(0, reach, (3, n))
    kinds = (
        lambda: order,
        lambda: with_upsets(rng, order, 0.5),
        lambda: with_upsets(rng, order, rate),
        lambda: with_upsets(rng, order, rate * (gap < reach)),
        lambda: with_upsets(rng, order, rate * (gap > reach / 2)),
        lambda: with_upsets(rng, order, 0.5 * np.exp(-gap / reach)),
        lambda: with_upsets(rng, order, rate * (marked[:, None] & marked)),
        lambda: with_upsets(rng, order, rate * (marked[:, None] != marked)),
        lambda: decided_by(circulant(n, np.arange(n * rng.uniform(0.5, 0.8), dtype=int))),
        lambda: decided_by(circulant(n, np.flatnonzero(rng.random(n) > rate))),
        lambda: decided_by(sum(seen[:, None] < seen for seen in opinions) >= 2),
    )
    return kinds[rng.integers(len(kinds))]()


def structure(rng, n, depth):
    if not depth or n < 9:
        return plain(rng, n), np.arange(n)
    if rng.random() < 0.25:  # Two structures, each of which decides some of the pairs.
        (one, family), (other, _) = structure(rng, n, depth - 1), structure(rng, n, depth - 1)
        side = rng.random(n) < 0.5
        return decided_by(np.where(side[:, None] == side, one, other)), family
    count = int(between(rng, 3, n / 2))
    sizes = rng.lognormal(0, rng.choice([0, 1]), count)
    family = np.sort(rng.choice(count, n, p=sizes / sizes.sum()))
    beats = structure(rng, count, depth - 1)[0][np.ix_(family, family)]
    seed = rng.integers(2**32)
    for number in np.unique(family):  # A family plays as one, and all are built alike within.
        inside = slice(*np.searchsorted(family, [number, number + 1]))
        size = inside.stop - inside.start
        beats[inside, inside] = structure(np.random.default_rng(seed), size, depth - 1)[0]
    return beats, family


def weights_for(rng, beats, family):
    n, place = len(beats), np.linspace(0, 1, len(beats))
    kinds = (
        np.ones(n),
        rng.uniform(0, 100, n),
        rng.uniform(0, 100, n)[family],
        rng.lognormal(4, 1.5, n)[family],
        1000 / np.bincount(family)[family],
        np.where(rng.random(n) < between(rng, 0.02, 0.5), between(rng, 2, 100), 1)[family],
        2 ** (rng.uniform(1, 12) * place),
        2 ** (rng.uniform(1, 12) * abs(2 * place - 1)),
        1000 * np.exp(-rng.uniform(2, 10) * abs(place - 0.5)),
        1 + beats.sum(axis=1),
    )
    return np.ceil(kinds[rng.integers(len(kinds))]).astype(np.int64)


def composite(n, seed):
    """A shuffled matrix, and its weights."""
    rng = np.random.default_rng([seed, n])
    beats, family = structure(rng, n, rng.integers(3))
    if rng.random() < 0.5:
        beats = with_upsets(rng, beats, between(rng, 0.0005, 0.05))
    weights, shuffle = weights_for(rng, beats, family), rng.permutation(n)
    return beats[np.ix_(shuffle, shuffle)], weights[shuffle].tolist()
