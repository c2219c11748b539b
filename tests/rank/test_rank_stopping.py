"""A ranking may be cut short anywhere, and still owes a whole order and a true bound."""

import signal

import numpy as np
import pytest
from oracles import first_three_reports, random_beats
from rank_oracles import audit_ranking, least_upsets, random_costs, rank_by_plan

import tfvs
from tfvs._backend.choice import pick
from tfvs._backend.protocol import Plan, Technique

HARD = random_beats(150, 0).astype(int)


@pytest.mark.parametrize("disabled", [0, Technique.LOCAL_SEARCH | Technique.BOUNDS])
@pytest.mark.parametrize("seed", [0, 2])
def test_stopping_at_the_kth_poll(backend, seed, disabled):
    costs = random_costs(9 if backend == "python" else 13, seed, undecided=0.1)
    rows, best = tfvs.Tournament.from_matrix(costs)._rows, least_upsets(costs)
    poll, finished = 0, False
    while not finished:
        poll += 1 + poll // 4
        options = {"method": "exact", "stop_at_poll": poll, "disabled": disabled}
        finished = pick(backend).rank(rows, costs[costs > 0], Plan(**options)).finished
        audit_ranking(costs, rank_by_plan(costs, **options), best)
    assert poll > 1


def test_a_failed_allocation_is_a_memory_error(monkeypatch):
    monkeypatch.setenv("TFVS_BACKEND", "native")
    for allocation in range(1, 6):
        with pytest.raises(MemoryError):
            rank_by_plan(HARD, fail_allocation=allocation)


def test_exact_ends_when_its_search_has_no_memory(backend):
    costs = random_costs(24, 0)
    ranking = rank_by_plan(costs, method="exact", memory_limit=1, disabled=Technique.LOCAL_SEARCH)
    audit_ranking(costs, ranking)
    assert ranking.status != "optimal"


@pytest.mark.parametrize("time_limit", [0, 0.05])
def test_a_time_limit_ends_an_exact_search(backend, time_limit):
    ranking = tfvs.rank(HARD, method="exact", time_limit=time_limit)
    audit_ranking(HARD, ranking)
    assert ranking.status != "optimal"


def test_ctrl_c_hands_back_the_best_ranking_so_far(backend):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            tfvs.rank(HARD, method="exact", progress=lambda *_: signal.raise_signal(signal.SIGINT))
    finally:
        signal.signal(signal.SIGINT, previous)
    audit_ranking(HARD, caught.value.solution)
    assert tfvs.rank(random_beats(6, 0)).status == "optimal"


@pytest.mark.parametrize("unit", [1, 0.25])
def test_progress_is_in_the_callers_numbers_and_may_raise(backend, unit):
    reports = first_three_reports(tfvs.rank, HARD * unit, "margin", method="exact")
    weights, bounds, seconds = map(list, zip(*reports, strict=True))
    assert weights == sorted(weights, reverse=True)
    assert (bounds, seconds) == (sorted(bounds), sorted(seconds))
    assert bounds[-1] < weights[-1]
    assert 0.35 < weights[-1] / (unit * HARD.sum()) < 0.5


def test_the_last_report_is_the_result(backend):
    reports = []
    ranking = tfvs.rank(random_beats(7, 0), progress=lambda *report: reports.append(report))
    assert reports[-1][:2] == (ranking.weight, ranking.lower_bound)


def test_the_seed_alone_decides_the_order(backend):
    effort = 0.3 if backend == "python" else 0.03
    one, again, other = (rank_by_plan(HARD, seed=seed, effort=effort) for seed in (1, 1, 2))
    assert one == again != other


@pytest.mark.parametrize("undecided", [0, 0.98])
@pytest.mark.parametrize("seed", [0, 2])
def test_both_cpu_paths_give_the_same_order(monkeypatch, seed, undecided):
    monkeypatch.setenv("TFVS_BACKEND", "native")
    costs, found = random_costs(300 if undecided else 70, seed, undecided=undecided), set()
    for path in "best", "portable":
        monkeypatch.setenv("TFVS_CPU", path)
        found.add(rank_by_plan(costs, effort=0.03))
    assert len(found) == 1


def test_threads_give_a_true_answer(backend):
    audit_ranking(HARD, rank_by_plan(HARD, threads=3, effort=0.05))


def test_the_input_is_left_as_it_was(backend):
    costs = random_costs(9, 2)
    rows, given = tfvs.Tournament.from_matrix(costs)._rows, costs[costs > 0]
    before = rows.copy(), given.copy()
    pick(backend).rank(rows, given, Plan())
    assert all(map(np.array_equal, before, (rows, given)))
