"""What getting in and out of the library costs, beside one line of NumPy."""

import numpy as np
import pytest
from answers import check_solution
from inputs import load, packed_rows
from numpy.testing import assert_array_equal

import tfvs


@pytest.mark.cases(toy=["uniform:300"], quick=["uniform:10000"], full=["uniform:10000"])
def test_from_matrix(row, case):
    tournament, _ = load(case)
    beats, packed = tournament.to_matrix(), packed_rows(tournament)
    baseline = row.time_baseline(
        lambda: np.packbits(beats, axis=1, bitorder="little"),
        lambda rows: assert_array_equal(rows, packed),
    )
    row.time(
        lambda: tfvs.Tournament.from_matrix(beats),
        lambda built: assert_array_equal(packed_rows(built), packed),
    )
    row.record("from-matrix", case, baseline=baseline)


def test_small_call(row):
    case = "logistic:20:4"
    tournament, _ = load(case)
    beats = tournament.to_matrix()
    wins = beats.sum(axis=1)
    baseline = row.time_baseline(
        lambda: np.argsort(beats.sum(axis=1)),
        lambda order: assert_array_equal(wins[order], sorted(wins)),
    )
    row.time(
        lambda: tfvs.solve(beats),
        lambda solution: check_solution(tournament, None, solution, at_least="optimal"),
    )
    row.record("small-call", case, baseline=baseline)
