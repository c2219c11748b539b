"""Pickles that a released version wrote. Never regenerate them: users hold files like these."""

import pickle
from pathlib import Path

import pytest

import tfvs


@pytest.fixture
def stored(backend):
    return pickle.loads((Path(__file__).with_name("version_1") / "objects.pickle").read_bytes())


def test_tournaments_open_whole(stored):
    assert stored["file"].labels == ("a", "b", "c", "d")
    assert stored["file"].to_matrix().tolist() == [
        [0, 1, 0, 1],
        [0, 0, 1, 0],
        [1, 0, 0, 1],
        [0, 1, 0, 0],
    ]
    assert stored["unlabelled"].labels == tuple(range(70))
    assert stored["unlabelled"].to_matrix().sum(axis=1)[:5].tolist() == [13, 66, 60, 41, 18]
    assert stored["graph"].undecided == 1
    assert tfvs.solve(stored["graph"], "cost").removed == ("a", "d")


def test_solutions_open_whole(stored):
    weighted, kept, large = stored["weighted"], stored["kept"], stored["large"]
    assert (weighted.order, weighted.ranking) == (("b", "c"), ("a", "d", "b", "c"))
    assert weighted.status is tfvs.Status.OPTIMAL
    assert weighted.explain("a") == ("a", "b", "c")
    assert tfvs.verify(stored["graph"], weighted, "cost") == 2
    assert tfvs.verify(stored["graph"], kept, [0.5, 1.5, 0.25, 1.0]) == 1.5
    assert "given that c must stay" in " ".join(kept.summary().split())
    assert (large.weight, tfvs.verify(stored["unlabelled"], large)) == (33, 29)
