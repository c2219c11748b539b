"""The optimum agrees with that of HiGHS and igraph, on inputs too large for brute force."""

import functools
import itertools

import numpy as np
import pytest
from kernels import STAGES
from oracles import audit, is_acyclic, optimum, random_weights, small_cases
from peer_models import EXACT, HEURISTIC, solve_highs, solve_igraph
from solver.solver_helpers import ENGINES, solve_by_plan

import tfvs
from tfvs import generate

pytestmark = pytest.mark.heavy

# Sizes are as large as the peers can prove in a fraction of a second.
FAMILIES = {
    "uniform": lambda seed, **gaps: generate.uniform(21 + seed % 2, seed=seed, **gaps),
    "flips": lambda seed, **gaps: generate.flips(30 + seed % 11, 0.04, seed=seed, **gaps),
    "logistic": lambda seed, **gaps: generate.logistic(56 + seed % 16, 1.7, seed=seed, **gaps),
    "erratic": lambda seed, **gaps: generate.erratic(24 + seed % 5, 0.2, seed=seed, **gaps),
    "majority": lambda seed, **gaps: generate.majority(56 + seed % 16, 3, 5, seed=seed, **gaps),
    "cover": lambda seed, **gaps: generate.cover(31 + seed % 5 * 2, 2.5, seed=seed, **gaps),
}
# Every kind of weights, with and without items to keep, at each share of undecided pairs.
SEEDS = 32


def acyclic_sample(beats, seed):
    keep = []
    for item in np.random.default_rng(seed).permutation(len(beats))[:5].tolist():
        if is_acyclic(beats, [*keep, item]):
            keep.append(item)
    return keep


def exact_solvers():
    yield functools.partial(tfvs.solve, method="exact", backend="native")
    for engine in ENGINES:
        yield functools.partial(solve_by_plan, method="exact", disabled=STAGES ^ engine)


@pytest.mark.parametrize("undecided", [0, 0.3, 0.65])
@pytest.mark.parametrize("family", FAMILIES)
def test_exact_and_each_engine_alone_agree_with_the_peers(family, undecided, monkeypatch):
    monkeypatch.setenv("TFVS_BACKEND", "native")
    for seed in range(SEEDS):
        beats = FAMILIES[family](seed, undecided=undecided).to_matrix()
        weights = np.array(random_weights(len(beats), seed))
        keep = acyclic_sample(beats, seed) if seed // 4 % 2 else []
        best = weights[solve_highs(beats, weights, keep=keep)].sum()
        assert weights[solve_igraph(beats, weights, keep=keep)].sum() == best, seed
        for solve in exact_solvers():
            solution = solve(beats, weights.tolist(), keep=keep)
            assert (solution.weight, solution.status) == (best, "optimal"), (seed, solve)
            assert set(keep) <= set(solution.order)
            audit(beats, weights.tolist(), solution, best)


@pytest.mark.parametrize("peer", EXACT)
def test_the_exact_peers_match_brute_force(peer):
    cases = itertools.chain(small_cases(8), small_cases(12, undecided=True))
    for seed, (beats, weights) in enumerate(cases):
        keep = acyclic_sample(beats, seed)[: seed % 3]
        removed = EXACT[peer](beats, np.array(weights), keep=keep)
        assert is_acyclic(beats, set(range(len(beats))) - set(removed))
        assert not set(keep) & set(removed)
        assert sum(weights[item] for item in removed) == optimum(beats, weights, keep)


@pytest.mark.parametrize("peer", HEURISTIC)
def test_the_heuristic_peers_leave_no_cycle_and_remove_nothing_needlessly(peer):
    for beats, weights in small_cases(12):
        removed = HEURISTIC[peer](beats, np.array(weights))
        kept = set(range(len(beats))) - set(removed)
        assert is_acyclic(beats, kept)
        assert not any(is_acyclic(beats, kept | {item}) for item in removed)
