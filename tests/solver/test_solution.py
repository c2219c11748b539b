"""What a Solution offers, and the options that `solve` refuses."""

import dataclasses
import math

import networkx as nx
import pytest
from oracles import random_beats, small_cases
from solver_helpers import Q_ARCS

import tfvs

Q = tfvs.Tournament.from_arcs(Q_ARCS)


@pytest.mark.parametrize("undecided", [0, 0.5])
@pytest.mark.parametrize("n", [12, 64, 300])
def test_the_ranking_puts_each_removed_item_where_it_contradicts_least(n, undecided):
    beats = random_beats(n, 0, upsets=0.1, undecided=undecided)
    solution = tfvs.solve(beats, time_limit=0)
    order, ranking = list(solution.order), solution.ranking
    assert sorted(ranking) == list(range(n))
    assert [item for item in ranking if item in order] == order
    for item in solution.removed:
        wins, losses = beats[item, order], beats[order, item]
        upsets = [wins[:gap].sum() + losses[gap:].sum() for gap in range(len(order) + 1)]
        assert upsets[len(set(ranking[: ranking.index(item)]) & set(order))] == min(upsets)


def test_explain_gives_a_shortest_cycle():
    for beats, weights in small_cases(60, undecided=True):
        solution, graph = tfvs.solve(beats, weights), nx.DiGraph(beats)
        for item in solution.removed:
            cycles = nx.simple_cycles(graph.subgraph([item, *solution.order]))
            assert len(solution.explain(item)) == min(map(len, cycles))


@pytest.mark.parametrize(("label", "fault"), [("b", "'b' was kept"), ("z", "'z' is not an item")])
def test_only_removed_items_are_explained(label, fault):
    with pytest.raises(tfvs.InputError, match=fault):
        tfvs.solve(Q, [1, 5, 5, 1]).explain(label)


def test_labels_need_only_be_hashable():
    labels = [None, ("a", 1), frozenset({2}), 1.5]
    solution = tfvs.solve(tfvs.Tournament.from_matrix(Q.to_matrix(), labels), [1, 5, 5, 1])
    assert solution.explain(None) == (None, ("a", 1), frozenset({2}))
    assert set(solution.ranking) == set(labels)


def test_a_solution_is_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        tfvs.solve(Q).weight = 0


def test_the_ratio_is_infinite_without_a_bound():
    assert tfvs.pivot.randomized(random_beats(12, 0), shortcuts=False).ratio == math.inf


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("method", "greedy"),
        ("method", ["auto"]),
        ("time_limit", -1),
        ("time_limit", math.nan),
        ("time_limit", "5"),
        ("seed", -1),
        ("seed", 2**64),
        ("seed", 1.5),
        ("threads", 0),
        ("progress", True),
        ("backend", "gpu"),
    ],
)
def test_a_bad_option_is_named(option, value):
    with pytest.raises(tfvs.InputError, match=option):
        tfvs.solve(Q, **{option: value})


@pytest.mark.parametrize("probability", [0, 1, math.nan, "0.5"])
def test_a_bad_failure_probability_is_named(probability):
    with pytest.raises(tfvs.InputError, match="failure_probability"):
        tfvs.pivot.randomized(Q, failure_probability=probability)


def test_an_endless_time_limit_is_none_at_all(backend):
    assert tfvs.solve(Q, time_limit=math.inf) == tfvs.solve(Q)


@pytest.mark.parametrize("keep", [(), ("x",)])
def test_results_against_removed_items_guide_the_order(backend, keep):
    cycle = [("x", "y"), ("y", "gone"), ("gone", "x")]
    arcs = [("gone", "weak"), ("strong", "gone"), *cycle]
    weights = {"gone": 1, "weak": 9, "strong": 9, "x": 9, "y": 9}
    solution = tfvs.solve(tfvs.Tournament.from_arcs(arcs), weights, keep=keep)
    assert solution.order == ("strong", "x", "y", "weak")
