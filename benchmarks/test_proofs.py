"""Time to a proven optimum, beside the exact peers."""

import numpy as np
import pytest
from answers import check_solution, checked_weight
from inputs import load, read_unlabelled
from peer_models import EXACT
from processes import run_peer

import tfvs

MOST_ITEMS = 1100  # Beyond this the peers' models alone take too long to build.
QUICK = [
    "uniform:30",
    "uniform:50",
    "logistic:100:4",
    "majority:100:5:10",
    "majority:200:5:20",
    "erratic:100:0.3",
    "flips:60:0.05",
    "carousel:101",
    "nested:81",
]
FULL = [
    *QUICK,
    "uniform:100",
    "logistic:200:10",
    "majority:1000:5:20",
    "flips:100:0.05",
    "paley:83",
]


def race(row, table, case, tournament, cap):
    solution = row.time(
        lambda: tfvs.solve(tournament, method="exact", time_limit=cap),
        lambda solution: check_solution(tournament, None, solution),
    )
    beats, weights = tournament.to_matrix(), np.ones(len(tournament), int)
    peers = {}
    for name, peer in EXACT.items():
        seconds, answers = run_peer(peer, beats, weights, cap)
        for removed in answers:
            assert (
                solution.lower_bound <= checked_weight(beats, weights, removed) <= solution.weight
            )
        peers[name] = {"seconds": seconds, "proven": bool(answers)}
        if answers:  # Only the fastest peer counts, so one far behind need not use the whole cap.
            cap = min(cap, max(2 * seconds, 0.5))
    proven = solution.status == "optimal"
    row.record(table, case, items=len(tournament), proven=proven, peers=peers)


@pytest.mark.cases(toy=["uniform:16", "logistic:30:4"], quick=QUICK, full=FULL)
def test_generated(row, case, peer_cap):
    race(row, "proofs", case, load(case)[0], peer_cap)


@pytest.mark.cases(toy=["flips:40:0.02"], quick=["flips:200:0.005"], full=["flips:200:0.005"])
def test_rare_upsets(row, case, peer_cap):
    race(row, "proofs-sparse", case, load(case)[0], peer_cap)


@pytest.mark.cases(toy=["logistic:24:6"], quick=["logistic:60:10"], full=["logistic:60:10"])
def test_undecided_pairs(row, case, peer_cap):
    race(row, "proofs-sparse", f"{case}, half undecided", load(case, 0.5)[0], peer_cap)


def test_file(row, file_name, peer_cap, pytestconfig):
    try:
        tournament = read_unlabelled(pytestconfig.option.data / file_name)
    except tfvs.TfvsError as error:
        pytest.skip(f"not readable without options: {error}")
    if not 3 <= len(tournament) <= MOST_ITEMS:
        pytest.skip(f"{file_name} has {len(tournament):,} items")
    table = "proofs-sparse" if tournament.undecided else "proofs-real"
    # A folder may hold dozens of files. A lower cap can only lower the speed-ups.
    race(row, table, file_name, tournament, peer_cap / 2)
