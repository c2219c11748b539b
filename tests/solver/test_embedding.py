"""Threads, child processes, pickles, and the choice of backend."""

import multiprocessing
import os
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest
from oracles import audit, random_beats, random_weights

import tfvs

BEATS = random_beats(36, 0)
SHARED = tfvs.Tournament.from_matrix(BEATS, [f"item {v}" for v in range(36)])
WEIGHTS = [random_weights(36, seed) for seed in range(8)]


def test_many_threads_solve_one_tournament(backend):
    solve = partial(tfvs.solve, SHARED, certificate=True)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(solve, WEIGHTS)) == list(map(solve, WEIGHTS))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start_method", ["fork", "spawn"])
def test_solving_in_a_child_process(backend, start_method):
    solve = partial(tfvs.solve, SHARED, method="exact", threads=2)
    here = solve()  # Before the fork, so that the child inherits whatever threads leave behind.
    with ProcessPoolExecutor(1, multiprocessing.get_context(start_method)) as pool:
        there = pool.submit(solve).result()
    assert (there.weight, there.status, there.backend) == (here.weight, "optimal", backend)


def test_a_solution_survives_pickling(backend):
    weights = [weight / 10 for weight in WEIGHTS[2]]
    solution = tfvs.solve(SHARED, weights, keep=["item 0"], certificate=True)
    copy = pickle.loads(pickle.dumps(solution))
    assert copy == solution
    assert copy.ranking == solution.ranking
    assert copy.explain(copy.removed[0]) == solution.explain(copy.removed[0])
    assert tfvs.verify(SHARED, copy, weights) == tfvs.verify(SHARED, solution, weights) > 0


def test_a_damaged_pickle_is_refused():
    pickled = bytearray(pickle.dumps(tfvs.solve(SHARED)))
    pickled[pickled.index(SHARED._rows[0].tobytes()[:5])] ^= 2
    with pytest.raises(tfvs.InputError, match="damaged"):
        pickle.loads(pickled)


def test_both_cpu_paths_give_the_same_answer(monkeypatch):
    beats, weights = random_beats(300, 0, upsets=0.05), random_weights(300, 2)
    monkeypatch.delenv("TFVS_CPU", raising=False)
    solution = tfvs.solve(beats, weights, seed=5, certificate=True, backend="native")
    audit(beats, weights, solution)
    monkeypatch.setenv("TFVS_CPU", "portable")
    assert tfvs.solve(beats, weights, seed=5, certificate=True, backend="native") == solution


def run_without_the_core(script, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "TFVS_BACKEND"}
    script = "import sys; sys.modules['tfvs._core'] = None; import tfvs\n" + script
    command = [sys.executable, "-W", "always", "-c", script]
    return subprocess.run(command, env=inherited | environment, capture_output=True, text=True)


@pytest.mark.parametrize(("environment", "warnings"), [({}, 1), ({"TFVS_BACKEND": "python"}, 0)])
def test_falling_back_warns_once_unless_asked_for(environment, warnings):
    done = run_without_the_core("for _ in 'ab': print(tfvs.solve([[0]]).backend)", **environment)
    assert done.stdout.split() == ["python", "python"]
    assert done.stderr.count("TfvsWarning: tfvs is using") == warnings


def test_asking_for_a_missing_core_is_an_error():
    done = run_without_the_core("tfvs.solve([[0]], backend='native')")
    assert "InputError: the native backend was asked for" in done.stderr


def test_an_unknown_backend_in_the_environment_is_named(monkeypatch):
    monkeypatch.setenv("TFVS_BACKEND", "rust")
    with pytest.raises(tfvs.InputError, match=r"TFVS_BACKEND must be .* not 'rust'"):
        tfvs.solve(SHARED)
