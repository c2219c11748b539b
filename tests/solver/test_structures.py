"""Inputs that are built to starve the bounds are proven without the complete recursion."""

import numpy as np
import pytest
from oracles import optimum, random_beats
from solver_helpers import ENGINES, solve_by_plan
from structures import composite

import tfvs
from tfvs._backend.protocol import Plan, Technique
from tfvs._backend.pure.bounds.samples import solve_samples
from tfvs._backend.pure.matrix.graph import Graph
from tfvs._backend.pure.run import Run
from tfvs._backend.pure.search.incumbent import Incumbent

BOUNDS_ALONE = ENGINES | Technique.LAST_RESORT
native_only = pytest.mark.parametrize("backend", ["native"], indirect=True)


def certified_factor(beats, weights, disabled=BOUNDS_ALONE):
    solution = solve_by_plan(beats, weights, disabled=disabled, certificate=True)
    return solution.weight / max(tfvs.verify(beats, solution, weights), 1)


@pytest.mark.parametrize(("families", "size"), [(40, 15), (100, 5)])
def test_families_of_copies_with_one_weight_each(backend, families, size):
    family = np.repeat(range(families), size)
    beats = random_beats(families, 0)[np.ix_(family, family)]
    beats |= np.triu(family[:, None] == family, 1)
    weights = np.random.default_rng(0).integers(1, 101, families)[family].tolist()
    factor = certified_factor(beats, weights, BOUNDS_ALONE | Technique.LOCAL_SEARCH)
    assert factor <= (2 if backend == "python" else 1.8)


@pytest.mark.parametrize("kind", ["unit", "spread"])
def test_rare_long_upsets_are_proven_well_within_the_factor(backend, kind):
    beats = tfvs.generate.flips(3000, 0.03).to_matrix()
    weights = tfvs.generate.weights(3000, kind).tolist()
    assert certified_factor(beats, weights, BOUNDS_ALONE | Technique.LOCAL_SEARCH) <= 1.7


@native_only
@pytest.mark.parametrize("seed", range(12))
def test_a_sample_of_structures(backend, seed):
    assert certified_factor(*composite(500, seed)) <= 1.8


@native_only
@pytest.mark.parametrize(("n", "seed"), [(200, 52), (3000, 10031)])
def test_the_hardest_structures_that_a_search_found(backend, n, seed):
    assert certified_factor(*composite(n, seed)) <= 1.7


@pytest.mark.parametrize(
    ("arcs", "sizes", "weights"),
    [
        ("ac ad ae ba bd be cb ce dc ed", [69, 29, 44, 74, 73], [41, 58, 44, 44, 43]),
        (
            "ac ad ae ba bd bf cb cd de df eb ec fa fc fe",
            [47, 18, 47, 120, 61, 28],
            [35, 55, 14, 289, 25, 50],
        ),
    ],
    ids=["five", "six"],
)
def test_a_few_large_families_that_trap_the_local_search(backend, arcs, sizes, weights):
    """A family stays or goes as one, so the optimum is that of the families with their totals."""
    outer = tfvs.Tournament.from_arcs(map(tuple, arcs.split()), sorted(set(arcs) - {" "}))
    sizes = np.array(sizes) * (2 if backend == "python" else 20)
    family = np.repeat(range(len(sizes)), sizes)
    beats = outer.to_matrix()[np.ix_(family, family)] | np.triu(family[:, None] == family, 1)
    best = optimum(outer.to_matrix(), (sizes * weights).tolist())
    solution = solve_by_plan(beats, np.array(weights)[family].tolist(), disabled=BOUNDS_ALONE)
    assert solution.lower_bound <= best <= solution.weight <= 2 * solution.lower_bound


@pytest.mark.parametrize("seed", range(4))
def test_the_samples_of_the_fallback_add_up_to_a_true_bound(seed):
    beats = tfvs.generate.logistic(150, 3, seed=seed)
    weights = tfvs.generate.weights(150, "spread", seed=seed).tolist()
    best = Incumbent(Graph(beats._rows, weights))
    solve_samples(Run(Plan()), best)
    assert 0 < best.bound <= tfvs.solve(beats, weights, method="exact").weight <= best.weight
