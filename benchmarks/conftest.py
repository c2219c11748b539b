"""The options of the suite, and what each size means."""

import importlib.metadata
import shlex
from pathlib import Path
from typing import Any, NamedTuple

import pytest

pytest.register_assert_rewrite("answers")

from inputs import files_under  # noqa: E402
from timing import Row  # noqa: E402


class Size(NamedTuple):
    peer_cap: float
    budget: float  # Seconds of repeats for each side of a row.


SIZES = {"toy": Size(0.5, 0.005), "quick": Size(1.0, 0.2), "full": Size(5.0, 0.5)}
PACKAGES = ("numpy", "scipy", "igraph", "ortools", "evalica", "pandas", "polars", "pyarrow")


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("tfvs")
    group.addoption("--size", choices=SIZES, default="quick", help="default: quick")
    group.addoption("--data", type=Path, metavar="FOLDER", help="also solve every file in here")
    group.addoption("--peer-cap", type=float, metavar="SECONDS", help="default: set by the size")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "cases(toy, quick, full): the values of `case` by size")
    if config.option.data is not None and not config.option.data.is_dir():
        raise pytest.UsageError(f"--data: {config.option.data} is not a folder")
    if config.option.peer_cap is None:
        config.option.peer_cap = SIZES[config.option.size].peer_cap
    if not 0 < config.option.peer_cap <= 1e6:
        raise pytest.UsageError("--peer-cap must be above 0 and at most a million seconds")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    option = metafunc.config.option
    if marker := metafunc.definition.get_closest_marker("cases"):
        metafunc.parametrize("case", marker.kwargs[option.size], ids=str)
    if "file_name" in metafunc.fixturenames:
        absent = pytest.param("", marks=pytest.mark.skip(reason="name real files with --data"))
        metafunc.parametrize("file_name", files_under(option.data) if option.data else [absent])


@pytest.hookimpl(optionalhook=True)
def pytest_benchmark_update_json(config: pytest.Config, output_json: dict[str, Any]) -> None:
    option = config.option
    words = ["pytest benchmarks", f"--size={option.size}", f"--peer-cap={option.peer_cap:g}"]
    words += ["--data=FOLDER"] if option.data else []
    words += [f"-k {shlex.quote(option.keyword)}"] if option.keyword else []
    versions = {name: importlib.metadata.version(name) for name in PACKAGES}
    output_json["tfvs"] = {"command": " ".join(words), "versions": versions}


@pytest.fixture(autouse=True)
def _native_backend(monkeypatch: pytest.MonkeyPatch) -> None:
    """Without the compiled core the suite fails, rather than time the fallback under its name."""
    monkeypatch.setenv("TFVS_BACKEND", "native")
    monkeypatch.delenv("TFVS_CPU", raising=False)


@pytest.fixture
def row(benchmark: Any, pytestconfig: pytest.Config) -> Row:
    return Row(benchmark, SIZES[pytestconfig.option.size].budget)


@pytest.fixture
def peer_cap(pytestconfig: pytest.Config) -> float:
    return pytestconfig.option.peer_cap
