"""An engine that runs out of memory in mid-search has proven nothing by that."""

import pytest
from oracles import optimum_by_leaders, random_beats, random_weights
from solver_helpers import solve_by_plan

from tfvs._backend.protocol import Technique

BRANCHING_ALONE = (
    Technique.CHAIN_SEARCH | Technique.LOCAL_SEARCH | Technique.BOUNDS | Technique.LAST_RESORT
)


@pytest.mark.parametrize("memory_limit", [1000, 8000, 16000])
def test_branching_that_gives_up_keeps_its_bound_true(backend, memory_limit):
    for seed in range(6):
        beats, weights = random_beats(18, seed), random_weights(18, seed)
        solution = solve_by_plan(
            beats, weights, method="exact", disabled=BRANCHING_ALONE, memory_limit=memory_limit
        )
        assert solution.lower_bound <= optimum_by_leaders(beats, weights)
