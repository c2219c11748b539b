"""The default call on large inputs: its time, its growth and its memory."""

import numpy as np
import pytest
from answers import check_solution
from inputs import load, packed_rows
from processes import extra_peak_bytes, in_child

import tfvs

QUICK = ["uniform:10000", "flips:10000:0.005", "logistic:10000:4 spread"]
FULL = [
    *QUICK,
    "flips:10000:0.002 spread",
    "flips:10000:0.015 spread",
    "flips:10000:0.03 skewed",
    "logistic:10000:200",
    "erratic:10000:0.3",
]
each_family = pytest.mark.parametrize("family", ["uniform:{}", "flips:{}:0.005", "logistic:{}:4"])
each_size = pytest.mark.cases(toy=[500], quick=[10_000], full=[30_000])


def certified(tournament, weights=None):
    return lambda solution: check_solution(tournament, weights, solution, at_least="certified")


@pytest.mark.cases(toy=["logistic:300:4 spread"], quick=QUICK, full=FULL)
def test_row_sum_passes(row, case):
    tournament, weights = load(case)
    beats = tournament.to_matrix()
    arcs = np.count_nonzero(beats)
    baseline = row.time_baseline(
        lambda: beats.sum(axis=1), lambda wins: np.testing.assert_equal(wins.sum(), arcs)
    )
    row.time(
        lambda: tfvs.solve(tfvs.Tournament.from_matrix(beats), weights),
        certified(tournament, weights),
    )
    row.record("passes", case, baseline=baseline)


@each_family
@each_size
def test_growth(row, family, case):
    def from_packed(n):
        tournament, _ = load(family.format(n))
        packed = packed_rows(tournament)
        return lambda: tfvs.solve(tfvs.Tournament.from_packed(packed)), certified(tournament)

    baseline = row.time_baseline(*from_packed(case // 10))
    row.time(*from_packed(case))
    row.record("growth", family.format(case), baseline=baseline)


@each_family
@each_size
def test_peak_memory(row, family, case, tmp_path):
    packed, path = packed_rows(load(family.format(case))[0]), tmp_path / "rows.npy"
    np.save(path, packed)
    extra = row.once(lambda: in_child(extra_peak_bytes, path))
    path.unlink()
    row.record("memory", family.format(case), extra_bytes=extra, matrix_bytes=packed.nbytes)
