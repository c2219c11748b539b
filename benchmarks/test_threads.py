"""Two threads beside one."""

import pytest
from answers import check_solution
from inputs import load

import tfvs

LARGE = ["uniform:10000", "flips:10000:0.005", "logistic:10000:4 spread"]


def compare(row, case, call, check):
    baseline = row.alternate(lambda: call(2), lambda: call(1), check)
    row.record("threads", case, baseline=baseline)


def compare_solves(row, case, method, at_least):
    tournament, weights = load(case)
    compare(
        row,
        f"{method}, {case}",
        lambda threads: tfvs.solve(tournament, weights, method=method, threads=threads),
        lambda solution: check_solution(tournament, weights, solution, at_least),
    )


@pytest.mark.cases(toy=["uniform:300"], quick=LARGE[:1], full=LARGE)
def test_auto(row, case):
    compare_solves(row, case, "auto", "certified")


@pytest.mark.cases(toy=["uniform:40"], quick=["uniform:130"], full=["uniform:130"])
def test_exact(row, case):
    compare_solves(row, case, "exact", "optimal")


@pytest.mark.parametrize("n", [20, 100])
@pytest.mark.cases(toy=[50], quick=[500], full=[2000])
def test_solve_many(row, case, n):
    tournaments = [tfvs.generate.logistic(n, 4, seed=seed) for seed in range(case)]

    def check(solutions):
        for tournament, solution in zip(tournaments, solutions, strict=True):
            check_solution(tournament, None, solution, at_least="certified")

    name = f"solve_many, {case} of logistic:{n}:4"
    compare(row, name, lambda threads: tfvs.solve_many(tournaments, threads=threads), check)
