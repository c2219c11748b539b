"""The forms that weights take, floats of any size, and items that must stay."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest
from oracles import METHODS, audit, circulant, feedback_sets, optimum, random_beats, small_cases
from solver_helpers import ENGINES, Q_ARCS, solve_by_plan

import tfvs
from tfvs._backend.choice import pick
from tfvs._backend.protocol import Technique

Q = tfvs.Tournament.from_arcs(Q_ARCS)


@pytest.mark.parametrize(
    "weights",
    [
        [1, 5, 5, 1],
        iter([1, 5.0, Fraction(5), Decimal(1)]),
        np.array([1, 5, 5, 1], np.uint8),
        np.array([1, 5, 5, 1], np.float32),
        {"b": 5, "c": np.int64(5), "d": True, "a": 1},
        pd.Series([5, 5, 1, 1], index=list("bcda")),
        pl.Series([1, 5, 5, 1]),
    ],
)
def test_weights_in_any_form(weights):
    solution = tfvs.solve(Q, weights)
    assert (solution.removed, solution.weight) == (("a", "d"), 2)


@pytest.mark.parametrize(
    ("weights", "fault"),
    [
        ([1, -1, 1, 1], "'b' is -1"),
        ([1, 1, math.nan, 1], "'c' is nan"),
        ([1, 1, 1, math.inf], "'d' is inf"),
        ([1, None, 1, 1], "'b' is missing"),
        ([1, "2", 1, 1], "'b' is not a number"),
        ([1, 2j, 1, 1], "'b' is not a number"),
        (np.ones((4, 2)), "'a' is not a number"),
        ([1, 1, 1], "3 weights for 4 items"),
        (7, "must be a sequence"),
        ({"a": 1, "b": 1, "c": 1}, "none is given for 'd'"),
        (dict.fromkeys("abcde", 1), "'e' is not an item"),
        (pd.Series([1] * 5, index=list("abcda")), "'a' is given twice"),
        ("cost", "no node attribute is named 'cost'"),
        ([2**60] * 4, r"2\*\*62"),
        (np.full(4, 2**63, np.uint64), r"2\*\*62"),
        ([1e308] * 4, "too large for a float"),
    ],
)
def test_bad_weights_are_named(weights, fault):
    with pytest.raises(tfvs.InputError, match=fault):
        tfvs.solve(Q, weights)


def float_weights(n, seed):
    rng = np.random.default_rng(seed)
    kinds = (
        rng.integers(0, 4, n) / 10,
        rng.lognormal(0, 5, n),
        rng.choice([1e-300, 3e-300, 1e300], n),
        10.0 ** rng.integers(-300, 300, n),
        rng.choice([0.0, 5e-324, 1.5e-323, 1.0, 1e307], n),
        np.where(rng.random(n) < 0.3, 1e18, rng.random(n)),
    )
    return kinds[seed % 6].tolist()


@pytest.mark.parametrize("method", METHODS)
def test_floats_of_any_range_give_true_claims(backend, method):
    for seed, (beats, _) in enumerate(small_cases(30, largest=11)):
        weights = float_weights(len(beats), seed)
        best = optimum(beats, weights)
        solution = tfvs.solve(beats, weights, method=method, certificate=True)
        audit(beats, weights, solution, best)
        assert solution.backend == backend
        assert solution.status == "optimal" or method not in ("auto", "exact")
        assert solution.status != "feasible"
        assert best / 3 <= tfvs.verify(beats, solution, weights) <= best


def test_floats_cut_short_give_true_claims(backend):
    for seed, (beats, _) in enumerate(small_cases(30, undecided=True, largest=11)):
        weights = float_weights(len(beats), seed)
        solution = solve_by_plan(beats, weights, stop_at_poll=1 + seed % 4)
        audit(beats, weights, solution, optimum(beats, weights))


def test_rounding_for_display_keeps_a_factor_of_exactly_two(backend):
    for seed in range(6):
        beats, weights = random_beats(11, seed), [0.1] * 11
        solution = tfvs.pivot.deterministic(beats, weights, shortcuts=False)
        audit(beats, weights, solution, optimum(beats, weights))
        assert solution.status == "certified"
        assert tfvs.verify(beats, solution, weights) == 0


@pytest.mark.filterwarnings("ignore:these weights need more than 62 bits")
def test_the_last_resort_keeps_its_factor_with_rounded_floats(backend):
    beats, weights = random_beats(33, 0), np.random.default_rng(0).lognormal(0, 5, 33).tolist()
    solution = solve_by_plan(beats, weights, disabled=ENGINES | Technique.BOUNDS)
    audit(beats, weights, solution)
    assert solution.status == "certified"


@pytest.mark.parametrize("method", METHODS)
def test_keep_against_brute_force(backend, method):
    rng = np.random.default_rng(0)
    for seed, (beats, weights) in enumerate(small_cases(30, largest=11)):
        weights = weights if seed % 5 else float_weights(len(beats), seed // 5)
        keep = np.flatnonzero(~rng.choice(feedback_sets(beats))).tolist()
        best = optimum(beats, weights, keep)
        solution = tfvs.solve(beats, weights, method=method, keep=keep, certificate=True)
        audit(beats, weights, solution, best)
        assert set(keep) <= set(solution.order)
        assert solution.status != "feasible"
        assert solution.certificate.keep == tuple(keep)
        assert tfvs.verify(beats, solution, weights) <= best


def test_keep_holds_when_the_backend_removes_a_kept_item(backend, monkeypatch):
    chosen = pick(backend)
    solve = chosen.solve

    def solve_badly(rows, weights, plan):
        reversed_costs = [max(weights) - weight for weight in weights]
        outcome = solve(rows, reversed_costs, plan)
        assert 0 in outcome.removed
        return outcome._replace(lower_bound=0)

    monkeypatch.setattr(chosen, "solve", solve_badly)
    for beats in (circulant(9, [1, 2, 3, 4]), circulant(9, [1, 2, 3])):
        solution = tfvs.solve(beats, keep=[0])
        audit(beats, None, solution)
        assert 0 in solution.order


def test_a_cycle_in_keep_is_shown():
    with pytest.raises(tfvs.InputError, match="'b' > 'c' > 'd' > 'b'"):
        tfvs.solve(Q, keep={"d", "c", "b"})


@pytest.mark.parametrize(
    ("keep", "fault"),
    [(["z"], "keep: 'z' is not an item"), ([[]], "not an item"), ("ab", "must be a sequence")],
)
def test_bad_keep_is_named(keep, fault):
    with pytest.raises(tfvs.InputError, match=fault):
        tfvs.solve(Q, keep=keep)


@pytest.mark.filterwarnings("error")
def test_heavy_weights_with_keep_stay_on_the_backend_where_they_can(backend):
    common_factor = tfvs.solve(Q, [2**60, 0, 0, 2**60], keep=["b", "c"])
    assert (common_factor.weight, common_factor.status) == (2**61, "optimal")
    light_answer = tfvs.solve(Q, [2**60 + 1, 0, 7, 2**60], keep=["b"])
    assert (light_answer.weight, light_answer.status) == (7, "optimal")
    assert common_factor.backend == light_answer.backend == backend


def test_heavy_weights_with_keep_fall_back_with_a_warning():
    with pytest.warns(tfvs.TfvsWarning, match="62 bits"):
        solution = tfvs.solve(Q, [2**60 + 1, 0, 0, 2**60], keep=["b", "c"], backend="native")
    assert (solution.weight, solution.status, solution.backend) == (2**61 + 1, "optimal", "python")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"keep": np.array([False, False, True])}, "not a mask"),
        ({"weights": np.ones(3, "timedelta64[s]")}, "time span"),
        ({"weights": [1, 1, -(10**5000)]}, "a very long number"),
        ({"time_limit": np.timedelta64(1, "ms")}, "time_limit"),
    ],
)
def test_numbers_that_only_look_right_are_refused(options, message):
    with pytest.raises(tfvs.InputError, match=message):
        tfvs.solve(tfvs.generate.carousel(3), **options)
