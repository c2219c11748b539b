"""Each family has the structure that it promises, on both sides of a tile's edge."""

import tracemalloc

import numpy as np
import pytest
from oracles import is_acyclic, optimum, optimum_by_leaders

import tfvs
from tfvs import generate

FAMILIES = {
    "uniform": (515,),
    "flips": (515, 0.1),
    "logistic": (515, 4),
    "erratic": (515, 0.3),
    "majority": (515, 3, 10),
    "carousel": (515,),
    "paley": (523,),
    "nested": (729,),
    "cover": (515, 6),
}
each_family = pytest.mark.parametrize("family", FAMILIES)


def matrix_of(family, **options):
    return getattr(generate, family)(*FAMILIES[family], **options).to_matrix()


def triangles(beats):
    """Kendall's formula, for complete tournaments."""
    n, wins = len(beats), beats.sum(axis=1)
    return n * (n - 1) * (n - 2) // 6 - (wins * (wins - 1) // 2).sum()


@each_family
def test_every_pair_has_one_winner_and_the_seed_decides(family):
    beats = matrix_of(family, seed=1)
    assert np.array_equal(beats ^ beats.T, ~np.eye(FAMILIES[family][0], dtype=bool))
    assert np.array_equal(beats, matrix_of(family, seed=1))
    assert not np.array_equal(beats, matrix_of(family, seed=2))


@each_family
def test_labels_give_nothing_away(family):
    beats = matrix_of(family)
    assert np.triu(beats).sum() / beats.sum() == pytest.approx(0.5, abs=0.05)


@each_family
def test_undecided_pairs_change_no_other_result(family):
    whole, partial = matrix_of(family), matrix_of(family, undecided=0.3)
    assert not (partial & ~whole).any()
    assert partial.sum() / whole.sum() == pytest.approx(0.7, abs=0.01)
    assert not matrix_of(family, undecided=1).any()


def test_no_noise_leaves_the_same_hidden_order():
    order = generate.flips(601, 0).to_matrix()
    assert is_acyclic(order, range(601))
    assert np.array_equal(generate.flips(601, 1).to_matrix(), order.T)
    for quiet in (
        generate.logistic(601, 1e-320),
        generate.erratic(601, 0),
        generate.majority(601, 3, 0),
        generate.cover(601, 0),
    ):
        assert np.array_equal(quiet.to_matrix(), order)


def upsets_of(tournament):
    """In the hidden order: cell (i, j), for i < j, says that j beat i."""
    order = np.argsort(generate.flips(len(tournament), 0).to_matrix().sum(axis=0))
    return np.triu(tournament.to_matrix()[np.ix_(order, order)].T)


def test_upsets_come_at_the_stated_rates():
    pairs = 1001 * 500
    assert upsets_of(generate.uniform(1001)).sum() / pairs == pytest.approx(0.5, abs=0.005)
    assert upsets_of(generate.flips(1001, 0.1)).sum() / pairs == pytest.approx(0.1, abs=0.005)
    erratic = upsets_of(generate.erratic(1001, 0.3))
    assert erratic.sum() / pairs == pytest.approx((1 - 0.7**2) / 2, abs=0.03)
    logistic = upsets_of(generate.logistic(1001, 10))
    assert logistic.diagonal(10).mean() == pytest.approx(1 / (1 + np.e), abs=0.05)
    graph = upsets_of(generate.cover(1001, 8))
    assert graph.sum() == graph[::2, ::2].sum() == pytest.approx(501 * 8 / 2, rel=0.1)


def test_it_takes_several_voters_to_make_a_cycle():
    assert triangles(generate.majority(100, 1, 20).to_matrix()) == 0
    assert triangles(generate.majority(100, 3, 20).to_matrix()) > 0


def test_the_structured_families_have_their_known_optima():
    assert optimum(generate.carousel(11).to_matrix()) == 5
    assert optimum(generate.paley(11).to_matrix()) == 7
    assert optimum_by_leaders(generate.nested(27).to_matrix()) == 27 - 8


def test_the_smallest_sizes():
    assert len(generate.uniform(0)) == len(generate.logistic(0, 1)) == 0
    assert len(generate.nested(1)) == len(generate.carousel(1)) == len(generate.cover(1, 0)) == 1
    assert triangles(generate.paley(3).to_matrix()) == 1


def test_memory_stays_below_a_byte_a_pair():
    tracemalloc.start()
    try:
        generate.logistic(5000, 4, undecided=0.1)
        assert tracemalloc.get_traced_memory()[1] < 5000**2 / 2
    finally:
        tracemalloc.stop()


def test_weights():
    assert generate.weights(3, "unit").tolist() == [1, 1, 1]
    assert set(generate.weights(5000, "spread")) == set(range(1, 101))
    skewed = generate.weights(5000, "skewed", seed=3)
    assert np.array_equal(skewed, generate.weights(5000, "skewed", seed=3))
    assert skewed.min() >= 1
    assert skewed.max() > 2000
    assert np.median(skewed) == pytest.approx(55, abs=5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: generate.uniform(-1), "n must be an integer"),
        (lambda: generate.uniform(2.5), "n must be an integer"),
        (lambda: generate.uniform(100_001), "to 100,000"),
        (lambda: generate.uniform(5, seed=None), "seed must be"),
        (lambda: generate.uniform(5, undecided=1.5), "undecided must be"),
        (lambda: generate.flips(5, float("nan")), "rate must be"),
        (lambda: generate.flips(5, "0.1"), "rate must be"),
        (lambda: generate.logistic(5, 0), "scale must be above 0"),
        (lambda: generate.erratic(5, -0.1), "share must be"),
        (lambda: generate.majority(5, 2, 1), "voters must be odd"),
        (lambda: generate.majority(5, 3, float("inf")), "spread must be"),
        (lambda: generate.carousel(4), "n must be odd"),
        (lambda: generate.paley(27), "must be a prime"),
        (lambda: generate.paley(13), "must be a prime"),
        (lambda: generate.nested(0), "power of 3"),
        (lambda: generate.nested(18), "power of 3"),
        (lambda: generate.cover(5, 3), "degree must be a number from 0 to 2"),
        (lambda: generate.weights(5, "heavy"), "unknown kind"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(tfvs.InputError, match=message):
        call()
