"""Branch and reduce with no help from the rest of the schedule, whole and one rule at a time."""

import functools

import numpy as np
import oracles
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from tfvs import _core
from tfvs._backend.protocol import WEIGHT_LIMIT, Plan, Technique

HELP = Technique.LOCAL_SEARCH | Technique.BOUNDS | Technique.LAST_RESORT
BRANCH_ALONE = HELP | Technique.CHAIN_SEARCH
CHAIN_ALONE = HELP | Technique.BRANCH_SEARCH

RULES = {
    "none": Technique(0),
    "chords": Technique.BRANCH_CHORDS,
    "funnels": Technique.BRANCH_FUNNELS,
    "dominance": Technique.BRANCH_DOMINANCE,
    "components": Technique.BRANCH_COMPONENTS,
    "cuts": Technique.BRANCH_CUTS,
    "fixing": Technique.BRANCH_CUTS | Technique.BRANCH_FIXING,
    # Only dropped chords let a ranking fall apart, and only cuts bound the other components.
    "splitting": Technique.BRANCH_CHORDS | Technique.BRANCH_COMPONENTS | Technique.BRANCH_CUTS,
}
RULES["all"] = functools.reduce(Technique.__or__, RULES.values())


def search(beats, weights, disabled=BRANCH_ALONE, **options):
    plan = Plan(method="exact", disabled=disabled, **options)
    outcome = _core.solve(_core.pack(beats), weights, plan)
    assert sorted(outcome.order + outcome.removed) == list(range(len(beats)))
    assert not np.tril(beats[np.ix_(outcome.order, outcome.order)]).any()
    assert outcome.weight == sum(weights[v] for v in outcome.removed)
    return outcome


def assert_proves(cases, rules=RULES["all"]):
    for number, (beats, weights, best) in enumerate(cases):
        outcome = search(beats, weights, BRANCH_ALONE | (RULES["all"] & ~rules))
        assert outcome.weight == outcome.lower_bound == best, f"case {number}"


def solved_by_chain_search(beats, weights):
    outcome = search(beats, weights, CHAIN_ALONE)
    assert outcome.weight == outcome.lower_bound
    return beats, weights, outcome.weight


def solved_by_highs(beats, weights):
    """For a complete tournament, where breaking every triangle is enough."""
    upper = np.triu(beats)
    triangles = np.array(
        [(a, b, c) for a, b in np.argwhere(upper) for c in np.flatnonzero(beats[b] & beats[:, a])]
    )
    hits = csr_array(
        (np.ones(triangles.size), triangles.ravel(), np.arange(0, triangles.size + 1, 3)),
        shape=(len(triangles), len(beats)),
    )
    result = milp(
        weights,
        constraints=LinearConstraint(hits, lb=1),
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return beats, weights, round(result.fun)


def local_upsets(n, seed, reach):
    """A ranking whose upsets are between near neighbours, so that it falls apart when branched."""
    rng = np.random.default_rng([seed, n])
    decided = np.triu(rng.random((n, n)) >= 0.2 * (seed % 3), 1)
    upset = np.tril(rng.random((n, n)) < 0.35, reach)
    return (decided & ~upset) | (decided & upset).T


def subdivided(beats, weights, best):
    """Puts a vertex too heavy to remove on each arc, which leaves the optimum as it is."""
    winners, losers = np.nonzero(beats)
    middles = len(beats) + np.arange(len(winners))
    larger = np.zeros((middles[-1] + 1,) * 2, bool)
    larger[winners, middles] = larger[middles, losers] = True
    return larger, weights + [best + 1] * len(middles), best


@pytest.fixture(scope="module")
def small():
    cases = [
        *oracles.small_cases(150, largest=12),
        *oracles.small_cases(300, undecided=True, largest=12),
    ]
    return [(beats, weights, oracles.optimum(beats, weights)) for beats, weights in cases]


@pytest.fixture(scope="module")
def medium():
    """Large enough that the first answer is seldom the best, so a rule that errs loses it."""
    matrices = [
        oracles.random_beats(20 + seed % 7, seed, upsets=0.3, undecided=0.2 * (seed % 5))
        for seed in range(300)
    ] + [local_upsets(22 + seed % 7, seed, reach=4) for seed in range(200)]
    return [
        solved_by_chain_search(beats, oracles.random_weights(len(beats), seed))
        for seed, beats in enumerate(matrices)
    ]


@pytest.mark.parametrize("rule", RULES)
def test_rule_agrees_with_brute_force(small, rule):
    assert_proves(small, RULES[rule])


@pytest.mark.parametrize("rule", RULES)
def test_rule_agrees_with_chain_search(medium, rule):
    assert_proves(medium, RULES[rule])


def test_nodes_are_renumbered_as_they_shrink(medium):
    assert_proves(subdivided(*case) for case in medium)


def test_cuts_across_undecided_pairs():
    """Slow for chain search, so the reference is this engine without its bound."""
    for seed in range(60):
        beats = oracles.random_beats(40, seed, undecided=0.5 + 0.1 * (seed % 3))
        weights = oracles.random_weights(40, seed)
        plain = search(beats, weights, BRANCH_ALONE | Technique.BRANCH_CUTS)
        assert_proves([(beats, weights, plain.lower_bound)])


def test_components_nest_in_rankings_of_several_words():
    assert_proves(
        solved_by_chain_search(local_upsets(n, seed, reach=3), oracles.random_weights(n, seed))
        for seed in range(12)
        for n in (63, 64, 65, 129, 260)
    )


@pytest.mark.parametrize("seed", range(4))
def test_rare_long_upsets_agree_with_highs(seed):
    beats = oracles.random_beats(200, seed, upsets=0.004)
    assert_proves([solved_by_highs(beats, oracles.random_weights(200, seed))])


@pytest.mark.parametrize("n", [4, 64, 65, 1000])
def test_one_long_cycle_loses_its_lightest(n):
    weights = np.random.default_rng(n).integers(2, 1000, n).tolist()
    assert_proves([(oracles.circulant(n, [1]), weights, min(weights))])


@pytest.mark.parametrize(
    "enlarge",
    [
        lambda v, weight, most: most - weight,
        lambda v, weight, most: most if v % 4 == 0 else weight,
        lambda v, weight, most: most >> 17 << (weight % 17),
        lambda v, weight, most: 6 * weight,
    ],
    ids=["nearly equal", "a few huge", "far apart", "common divisor"],
)
def test_weights_beyond_floating_point(medium, enlarge):
    def enlarged(beats, weights):
        most = (WEIGHT_LIMIT - 1) // len(beats)
        return beats, [enlarge(v, weight, most) for v, weight in enumerate(weights)]

    assert_proves(solved_by_chain_search(*enlarged(*case[:2])) for case in medium[::3])


def test_running_out_of_memory_leaves_a_true_bound(medium):
    proven = set()
    for beats, weights, best in medium[::5]:
        for memory_limit in (0, 3000, 10_000, 20_000, 40_000):
            outcome = search(beats, weights, memory_limit=memory_limit)
            assert outcome.lower_bound <= best <= outcome.weight
            proven.add(outcome.lower_bound == best)
    assert proven == {True, False}


def test_stopping_anywhere_leaves_a_true_bound():
    beats = oracles.random_beats(40, 0, upsets=0.3, undecided=0.2)
    beats, weights, best = solved_by_chain_search(beats, oracles.random_weights(40, 2))
    bounds = []
    for poll in range(1, 100_000, 3):
        outcome = search(beats, weights, stop_at_poll=poll)
        assert outcome.lower_bound <= best <= outcome.weight
        bounds.append(outcome.lower_bound)
        if outcome.finished:
            break
    assert bounds[-1] == best
    assert len(set(bounds)) > 3


def test_cpu_paths_give_the_same_answer(medium, monkeypatch):
    monkeypatch.delenv("TFVS_CPU", raising=False)
    fastest = [search(beats, weights) for beats, weights, _ in medium]
    monkeypatch.setenv("TFVS_CPU", "portable")
    assert [search(beats, weights) for beats, weights, _ in medium] == fastest


def test_a_path_between_an_undecided_pair_is_no_triangle():
    """On dense noise a cut that took it for one would hide the optimum."""
    matrices = (oracles.random_beats(30, seed, undecided=0.3) for seed in range(40))
    assert_proves(
        solved_by_chain_search(beats, oracles.random_weights(30, seed))
        for seed, beats in enumerate(matrices)
    )
