"""Fixtures for all tests. This file also puts tests/ on sys.path, for `oracles`."""

import importlib
import os
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent))
pytest.register_assert_rewrite("oracles")


@pytest.fixture(params=["python", "native", "portable"])
def backend(request, monkeypatch):
    """The name to pass as `backend=`, also made the default: the fallback, and both CPU paths.

    A missing native backend fails the test.
    """
    name = "python" if request.param == "python" else "native"
    monkeypatch.setenv("TFVS_BACKEND", name)
    monkeypatch.delenv("TFVS_CPU", raising=False)
    if name == "native":
        core = importlib.import_module("tfvs._core")
        if request.param == "portable":
            monkeypatch.setenv("TFVS_CPU", "portable")
            assert core.cpu_path() == "portable"
    return name


@pytest.fixture
def data_dir():
    """The folder of real files that TFVS_DATA names."""
    folder = os.environ.get("TFVS_DATA")
    if not folder:
        pytest.skip("set TFVS_DATA to a folder of real files")
    return Path(folder)
