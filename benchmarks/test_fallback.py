"""The compiled core beside the pure-Python backend."""

import pytest
from kernels import prepare

from tfvs import _core
from tfvs._backend import pure


def cases(n, literal):
    return [
        f"Reduce, uniform:{n} spread",
        f"degree filter, logistic:{n}:50",
        f"literal recursion, uniform:{literal} spread",
        f"literal recursion, logistic:{literal}:4 spread",
        f"solve, logistic:{n // 10}:4 spread",
    ]


@pytest.mark.cases(toy=cases(200, 13), quick=cases(2000, 24), full=cases(2000, 28))
def test_kernel(row, case):
    fallback, check = prepare(pure, case)
    baseline = row.time_baseline(fallback, check)
    answer = row.time(*prepare(_core, case))
    if case.startswith("literal"):
        assert answer.removed == fallback().removed
    elif not case.startswith("solve"):  # There the two follow different schedules.
        assert answer == fallback()
    row.record("recursion" if case.startswith("literal") else "fallback", case, baseline=baseline)
