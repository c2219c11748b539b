"""The answer and the bound against time, where few pairs are decided."""

import numpy as np
import pytest
from answers import check_solution
from inputs import SEED, match_log, read_unlabelled

import tfvs

LIMITS = {"toy": [0.02, 0.05], "quick": [0.1, 0.5, 2], "full": [0.1, 0.3, 1, 3, 10]}
FEWEST_FILE_ITEMS = 1500  # Smaller files are raced to a proof instead.


def follow(row, case, tournament, weights, size):
    """Each time limit is a call of its own, since a search paces itself by its limit."""

    def point(**options):
        solution = tfvs.solve(tournament, weights, **options)
        check_solution(tournament, weights, solution)
        figures = {"weight": solution.weight, "bound": solution.lower_bound}
        return {"seconds": solution.seconds, **figures}

    default = row.once(point)
    points = [point(method="exact", time_limit=limit) for limit in LIMITS[size]]
    threaded = point(method="exact", time_limit=LIMITS[size][-1], threads=2)
    found = [default, *points, threaded]
    assert max(p["bound"] for p in found) <= min(p["weight"] for p in found)
    row.record(
        "anytime", case, items=len(tournament), default=default, points=points, threaded=threaded
    )


@pytest.mark.cases(
    toy=["log:100:4"], quick=["log:2000:4"], full=["log:5000:5", "log:5000:5 skewed", "log:20000:5"]
)
def test_match_log(row, case, pytestconfig):
    spec, _, kind = case.partition(" ")
    tournament = match_log(*map(int, spec.split(":")[1:]))
    weights = tfvs.generate.weights(len(tournament), kind or "unit", seed=SEED)
    follow(row, case, tournament, weights, pytestconfig.option.size)


def test_file(row, file_name, pytestconfig):
    try:
        tournament = read_unlabelled(pytestconfig.option.data / file_name)
    except tfvs.TfvsError as error:
        pytest.skip(f"not readable without options: {error}")
    n = len(tournament)
    if n < FEWEST_FILE_ITEMS or 4 * tournament.undecided < n * (n - 1):
        pytest.skip(f"{file_name} is small, or has most of its pairs decided")
    follow(row, file_name, tournament, np.ones(n, int), pytestconfig.option.size)
