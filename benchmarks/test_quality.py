"""The weight of the default answer, beside that of two heuristics."""

import pytest
from answers import check_solution, checked_weight
from inputs import load
from peer_models import HEURISTIC
from processes import run_peer

import tfvs

QUICK = ["uniform:60", "logistic:200:4 spread", "flips:200:0.01", "majority:200:5:20 skewed"]
FULL = [*QUICK, "logistic:400:10", "erratic:100:0.3 spread", "cover:201:6", "nested:81 skewed"]


@pytest.mark.cases(toy=["logistic:30:4 spread"], quick=QUICK, full=FULL)
def test_default_answer(row, case, peer_cap):
    tournament, weights = load(case)
    solution = row.time(
        lambda: tfvs.solve(tournament, weights),
        lambda solution: check_solution(tournament, weights, solution, at_least="certified"),
    )
    beats, peers = tournament.to_matrix(), {}
    for name, peer in HEURISTIC.items():
        seconds, answers = run_peer(peer, beats, weights, peer_cap)
        found = [checked_weight(beats, weights, removed) for removed in answers]
        assert all(weight >= solution.lower_bound for weight in found)
        peers[name] = {"seconds": seconds, "weight": min(found, default=None)}
    row.record("quality", case, weight=solution.weight, bound=solution.lower_bound, peers=peers)
