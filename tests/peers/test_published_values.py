"""Optima known from the literature on transitive subtournaments."""

import collections

import numpy as np
import pytest
from oracles import audit, optimum

import tfvs

# The largest transitive subtournament of each Paley tournament of prime order, from C. Monico's
# results for arXiv:2408.04067.
PALEY = {3: 2, 7: 3, 11: 4, 19: 5, 23: 5, 31: 7, 43: 7, 47: 7}
PALEY |= {59: 9, 67: 8, 71: 9, 79: 9, 83: 8, 103: 11, 107: 9}


def assert_keeps(tournament, most, **options):
    beats = tournament.to_matrix()
    solution = tfvs.solve(beats, method="exact", **options)
    assert (len(solution.order), solution.status) == (most, "optimal")
    audit(beats, None, solution, len(beats) - most)


@pytest.mark.parametrize("q", PALEY)
def test_paley_tournaments(q):
    assert_keeps(tfvs.generate.paley(q, seed=q), PALEY[q], backend="native")


@pytest.mark.parametrize(("name", "most"), [("TT6free_27.txt", 5), ("TT7free_33_sol1.txt", 6)])
def test_extremal_tournaments(backend, data_dir, name, most):
    """From Neiman, Mackey and Heule, arXiv:2011.00683."""
    assert_keeps(tfvs.read(data_dir / "combinatorial" / name), most)


def test_every_tournament_on_seven_items(backend, data_dir):
    """Brendan McKay's list has one upper triangle a line."""
    counts = collections.Counter()
    for line in (data_dir / "combinatorial" / "mckay_tour7.txt").read_text().split():
        beats = np.zeros((7, 7), bool)
        beats[np.triu_indices(7, 1)] = [digit == "1" for digit in line]
        beats |= np.triu(~beats, 1).T
        best = optimum(beats)
        assert_keeps(tfvs.Tournament.from_matrix(beats), 7 - best)
        counts[best] += 1
    assert counts == {0: 1, 1: 47, 2: 287, 3: 120, 4: 1}
