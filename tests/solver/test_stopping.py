"""A solve may be cut short anywhere, and still owes a valid answer and a true bound."""

import functools
import os
import signal
import threading

import numpy as np
import pytest
from oracles import (
    METHODS,
    audit,
    first_three_reports,
    optimum,
    optimum_by_leaders,
    random_beats,
    random_weights,
)
from scipy.linalg import block_diag
from solver_helpers import ENGINES, solve_by_plan

import tfvs
from tfvs._backend.choice import pick
from tfvs._backend.protocol import Plan, Technique

HARD = random_beats(300, 0)
STARVED = ENGINES | Technique.BOUNDS


@functools.cache
def case(n, undecided):
    beats, weights = random_beats(n, 0, undecided=undecided), random_weights(n, 2)
    return beats, weights, (optimum if undecided else optimum_by_leaders)(beats, weights)


@pytest.mark.parametrize(
    ("n", "undecided", "plan"),
    [
        *((40, 0, {"method": method}) for method in METHODS),
        (15, 0, {"method": "randomized", "shortcuts": False}),
        (15, 0, {"method": "deterministic", "shortcuts": False}),
        (34, 0, {"disabled": STARVED | Technique.LOCAL_SEARCH}),
        (16, 0.2, {"disabled": ENGINES}),
        (16, 0.2, {"method": "exact", "disabled": Technique.CHAIN_SEARCH}),
        (16, 0.2, {"method": "exact", "disabled": Technique.BRANCH_SEARCH}),
    ],
    ids=str,
)
def test_stopping_at_the_kth_poll(backend, n, undecided, plan):
    beats, weights, best = case(n, undecided)
    rows = tfvs.Tournament.from_matrix(beats)._rows
    poll, finished = 0, False
    while not finished:
        poll += 1 + poll // 2
        options = {"stop_at_poll": poll, "certificate": True, **plan}
        finished = pick(backend).solve(rows, weights, Plan(**options)).finished
        solution = solve_by_plan(beats, weights, **options)
        audit(beats, weights, solution, best)
        assert tfvs.verify(beats, solution, weights) <= best
    assert poll > 1


@pytest.mark.parametrize("method", METHODS)
def test_no_time_at_all_still_honours_keep(backend, method):
    solution = tfvs.solve(HARD, method=method, time_limit=0, keep=[3, 4])
    audit(HARD, None, solution)
    assert {3, 4} <= set(solution.order)


def test_ctrl_c_hands_back_the_best_answer_so_far(backend):
    """The signal comes from another thread, once the first report shows the search under way."""
    sender = threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT))

    def progress(*_):
        if sender.ident is None:
            sender.start()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            tfvs.solve(HARD, method="exact", progress=progress)
    finally:
        sender.join()
        signal.signal(signal.SIGINT, previous)
    audit(HARD, None, caught.value.solution)
    assert caught.value.solution.status != "optimal"
    assert tfvs.solve(random_beats(10, 0)).status == "optimal"


@pytest.mark.parametrize(
    "options", [{}, {"weights": [0.5] * 300, "keep": [0]}], ids=["plain", "scaled"]
)
def test_progress_is_in_the_callers_numbers_and_may_raise(backend, options):
    reports = first_three_reports(tfvs.solve, HARD, method="exact", **options)
    weights, bounds, seconds = map(list, zip(*reports, strict=True))
    assert len(reports) == 3
    assert weights == sorted(weights, reverse=True)
    assert (bounds, seconds) == (sorted(bounds), sorted(seconds))
    total = 150 if options else 300
    assert bounds[-1] < weights[-1] < total < 1.2 * weights[-1]


def test_the_last_report_is_the_result(backend):
    reports = []
    solution = tfvs.solve(random_beats(10, 0), progress=lambda *report: reports.append(report))
    assert reports[-1][:2] == (solution.weight, solution.lower_bound)


def test_a_limit_on_effort_stops_at_the_same_point_each_time(backend):
    one, other = (solve_by_plan(HARD, method="exact", effort=0.05) for _ in range(2))
    audit(HARD, None, one)
    assert one == other
    assert one.status != "optimal"


@pytest.mark.heavy
def test_many_hard_components_share_one_budget(backend):
    """With a budget each, they would take several times the effort allowed here."""
    size, count = (150, 18) if backend == "native" else (60, 8)
    part = np.arange(size * count) // size
    beats = (part[:, None] < part) | block_diag(*(random_beats(size, i) for i in range(count)))
    rows = tfvs.Tournament.from_matrix(beats)._rows
    raw = pick(backend).solve(rows, None, Plan(effort=3))
    assert raw.finished
    assert raw.lower_bound < raw.weight <= 2 * raw.lower_bound
