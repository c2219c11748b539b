"""The AVX2 path beside the portable one, kernel by kernel."""

import pytest
from kernels import prepare
from numpy.testing import assert_equal

from tfvs import _core


def cases(n, literal, chain, branch):
    return [
        f"packing, uniform:{n}",
        f"validation, uniform:{n}",
        f"degree filter, logistic:{n}:50",
        f"Reduce, flips:{n}:0.005 spread",
        f"literal recursion, uniform:{literal} spread",
        f"first answer, flips:{n}:0.005",
        f"local search, flips:{n}:0.005",
        f"bounds, uniform:{n}",
        f"chain search, uniform:{chain}",
        f"branch and reduce, flips:{branch}:0.05",
    ]


@pytest.mark.cases(
    toy=cases(200, 13, 30, 30), quick=cases(2000, 24, 80, 60), full=cases(5000, 28, 100, 80)
)
def test_kernel(row, case, monkeypatch):
    if _core.cpu_path() != "avx2":
        pytest.skip("this CPU has only the portable path")
    call, check = prepare(_core, case)

    def on_path(name):
        monkeypatch.setenv("TFVS_CPU", name)
        assert _core.cpu_path() == name
        return call()

    assert_equal(on_path("avx2"), on_path("portable"))
    baseline = row.alternate(lambda: on_path("avx2"), lambda: on_path("portable"), check)
    row.record("cpu-paths", case, baseline=baseline)
