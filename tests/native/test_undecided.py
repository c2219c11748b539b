"""The techniques for undecided pairs: kernels, the fractional bound, and those of chain search.

They start only on large or hard inputs, so the optimum comes from joining many small inputs that
brute force solves, or from the other engine.
"""

import numpy as np
import pytest
from oracles import audit, optimum, random_beats, random_weights
from scipy.linalg import block_diag

import tfvs
from tfvs import _core
from tfvs._backend.protocol import Plan, Technique

ENGINES = Technique.CHAIN_SEARCH | Technique.BRANCH_SEARCH
RULES = Technique.BRANCH_CHORDS | Technique.BRANCH_FUNNELS | Technique.BRANCH_DOMINANCE


def solve(beats, weights, **plan):
    raw = _core.solve(_core.pack(beats), weights, Plan(**plan))
    assert sorted(raw.order + raw.removed) == list(range(len(beats)))
    assert not np.tril(beats[np.ix_(raw.order, raw.order)]).any()
    assert raw.weight == sum(weights[v] for v in raw.removed)
    return raw


def joined(seed, undecided, *, ranked=False):
    """Fifty small inputs, made one strong component by two items that cost nothing to remove.

    If `ranked`, each also beats the later ones in half of their pairs, which closes no cycle.
    """
    pieces = [random_beats(11, 100 * seed + i, undecided=undecided) for i in range(50)]
    weights = [random_weights(11, 4 * i + seed) for i in range(50)]
    best = sum(map(optimum, pieces, weights))
    beats = block_diag(*pieces, np.zeros((2, 2), bool))
    if ranked:
        piece = np.arange(len(beats)) // 11
        beats |= (piece[:, None] < piece) & (np.random.default_rng(seed).random(beats.shape) < 0.5)
    beats[-2:], beats[:, -2:] = False, False
    beats[:-2, -2] = beats[-2, -1] = beats[-1, :-2] = True
    return beats, [weight for some in weights for weight in some] + [0, 0], best


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("rules", [0, RULES], ids=["reduced", "unreduced"])
def test_the_fractional_bound_is_true_and_beats_whole_cycles(seed, rules):
    beats, weights, best = joined(seed, 0.3)
    disabled = ENGINES | Technique.LOCAL_SEARCH | rules
    raw = solve(beats, weights, disabled=disabled, certificate=True)
    assert 0.9 * best <= raw.lower_bound <= best


def test_the_fractional_bound_splits_a_weight_among_long_cycles():
    """Each item beats the next two on a circle of 30. Two neighbours must go, the cycles of 15
    items fill every weight twice over, and forty such circles hang on two free items."""
    circle = np.isin((np.arange(30) - np.arange(30)[:, None]) % 30, [1, 2])
    beats = block_diag(*[circle] * 40, np.zeros((2, 2), bool))
    beats[:-2, -2] = beats[-2, -1] = beats[-1, :-2] = True
    raw = solve(beats, [1] * 1200 + [0, 0], disabled=ENGINES | RULES)
    assert raw.weight == raw.lower_bound == 80


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("ranked", [False, True], ids=["sparse", "contracted"])
def test_local_search_alone_comes_close_to_the_optimum(seed, ranked):
    beats, weights, best = joined(seed, 0.4, ranked=ranked)
    raw = solve(beats, weights, disabled=ENGINES, threads=1 + seed % 2)
    assert raw.lower_bound <= best <= raw.weight <= 1.02 * best


@pytest.mark.parametrize("seed", range(4))
def test_the_first_answer_on_a_sparse_log_is_minimal(seed):
    beats, weights = random_beats(400, seed, undecided=0.98), random_weights(400, seed)
    audit(beats, weights, tfvs.solve(beats, weights, time_limit=0, backend="native"))


def local_noise(n, seed):
    """A ranking with a few short upsets, and a stretch of 44 that is noisy and half undecided."""
    rng = np.random.default_rng([seed, n])
    place, start = np.arange(n), rng.integers(n - 43)
    noisy = (place >= start) & (place < start + 44)
    wild = np.outer(noisy, noisy)
    decided = np.triu(~wild | (rng.random((n, n)) < 0.6), 1)
    upset = rng.random((n, n)) < np.where(wild, 0.4, 0.02 * (abs(place[:, None] - place) < 6))
    upset[0, -1] = decided[0, -1] = True  # So that it is one strong component.
    return (decided & ~upset) | (decided & upset).T


@pytest.mark.parametrize("n", [44, 100, 170, 230, 300, 370, 420])
@pytest.mark.parametrize("seed", range(4))
def test_chain_search_agrees_with_branching_at_every_width(n, seed):
    beats, weights = local_noise(n, seed), random_weights(n, seed)
    alone = Technique.LOCAL_SEARCH | Technique.BOUNDS
    chain, branch = (
        solve(beats, weights, method="exact", disabled=alone | other, threads=1 + seed // 3)
        for other in (Technique.BRANCH_SEARCH, Technique.CHAIN_SEARCH)
    )
    assert chain.weight == chain.lower_bound == branch.weight == branch.lower_bound


@pytest.mark.heavy
def test_the_exact_method_is_never_behind_the_default():
    beats, weights = random_beats(700, 0, undecided=0.98), [1] * 700
    default = solve(beats, weights)
    longer = solve(beats, weights, method="exact", effort=1.2)
    assert default.finished
    assert longer.weight <= default.weight
    assert longer.lower_bound >= default.lower_bound
