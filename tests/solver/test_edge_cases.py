"""Kinds of fault that users of similar libraries have met."""

import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from oracles import METHODS, audit, circulant, random_beats
from solver_helpers import Q_ARCS

import tfvs
from tfvs import Tournament


def test_an_exact_solve_ends_at_its_time_limit(backend):
    beats = random_beats(300, 0)
    solution = tfvs.solve(beats, method="exact", time_limit=0.2)
    audit(beats, None, solution)
    assert solution.status != "optimal"
    assert tfvs.solve(circulant(3, [1])).weight == 1


def test_the_default_ends_and_says_what_is_proven(backend):
    beats = random_beats(500, 0)
    solution = tfvs.solve(beats)
    audit(beats, None, solution)
    assert solution.status == "certified"
    assert 1 < solution.ratio == solution.weight / solution.lower_bound <= 2


@pytest.mark.parametrize("method", METHODS)
def test_nothing_to_solve(backend, method):
    for n in (0, 1, 2, 4):
        beats = np.triu(np.ones((n, n), bool), 1)
        for weights in (None, [0.5] * n):
            solution = tfvs.solve(beats, weights, method=method, certificate=True)
            assert (solution.removed, solution.status, solution.ratio) == ((), "optimal", 1)
            assert solution.order == solution.ranking == tuple(range(n))
            assert tfvs.verify(beats, solution, weights) == 0


@pytest.mark.parametrize("method", [tfvs.pivot.randomized, tfvs.pivot.deterministic])
def test_nothing_to_solve_to_the_letter(backend, method):
    for n in (0, 1, 2, 4, 12):
        solution = method(np.triu(np.ones((n, n), bool), 1), shortcuts=False)
        assert (solution.order, solution.status, solution.ratio) == (tuple(range(n)), "optimal", 1)


def test_many_optima(backend):
    paley, rng = circulant(7, [1, 2, 4]), np.random.default_rng(0)
    for shuffle in (rng.permutation(7) for _ in range(50)):
        assert tfvs.solve(paley[np.ix_(shuffle, shuffle)]).weight == 4


def test_a_cycle_with_no_triangle(backend):
    tournament = Tournament.from_arcs([tuple(arc) for arc in ("ab", "bc", "cd", "da")])
    solution = tfvs.solve(tournament, [1, 2, 2, 2], certificate=True)
    assert solution.removed == ("a",)
    assert solution.explain("a") == ("a", "b", "c", "d")
    assert tfvs.verify(tournament, solution, [1, 2, 2, 2]) == 1


def test_a_long_order_needs_no_deep_recursion(backend):
    place = np.random.default_rng(0).permutation(3000)
    solution = tfvs.solve(place[:, None] < place)
    assert (solution.removed, solution.order) == ((), tuple(np.argsort(place)))


def test_a_long_cycle_needs_no_deep_recursion(backend):
    solution = tfvs.solve(Tournament.from_arcs((v, (v + 1) % 1500) for v in range(1500)))
    assert (solution.weight, solution.status) == (1, "optimal")
    assert len(solution.explain(solution.removed[0])) == 1500


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("weight", [0.1, 0, 0.0])
def test_all_tied_at_the_least_weight(backend, method, weight):
    solution = tfvs.solve(circulant(3, [1]), [weight] * 3, method=method)
    assert (len(solution.removed), solution.weight, solution.status) == (1, weight, "optimal")
    assert type(solution.weight) is type(solution.lower_bound) is type(weight)


def test_node_weights_are_used(backend):
    graph = nx.DiGraph(Q_ARCS)
    nx.set_node_attributes(graph, {"a": 1, "b": 5, "c": 5, "d": 1}, "cost")
    solution = tfvs.solve(graph, "cost")
    assert (solution.removed, solution.order) == (("a", "d"), ("b", "c"))


def test_read_only_inputs(backend):
    graph = nx.freeze(nx.DiGraph(Q_ARCS))
    assert tfvs.solve(graph).weight == 1
    assert set(graph.edges) == set(Q_ARCS)
    beats = nx.to_numpy_array(graph, dtype=bool)
    for matrix in (beats.copy(), beats.repeat(2, axis=1)[:, ::2], np.asfortranarray(beats)):
        matrix.setflags(write=False)
        assert tfvs.solve(matrix).weight == 1
        assert (matrix == beats).all()


def test_a_tie_is_no_cycle(backend):
    solution = tfvs.solve(Tournament.from_comparisons(list("aba"), list("bcc"), [1, 1, 0.5]))
    assert (solution.removed, solution.order) == ((), ("a", "b", "c"))


def test_answers_do_not_depend_on_string_hashes(backend):
    script = """
import numpy as np, tfvs
wins = np.random.default_rng(0).integers(0, 4, (14, 14))
tournament = tfvs.Tournament.from_matrix(wins, list("abcdefghijklmn"))
solution = tfvs.solve(tournament, keep={"c", "k"}, certificate=True)
print(solution.removed, solution.ranking, solution.certificate.pieces, solution.certificate.keep)
"""
    printed = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(printed) == 1


def test_sparse_results(backend):
    tournament = Tournament.from_arcs([(0, 1), (1, 2), (2, 3)], labels=[2, 0, 3, 1])
    assert (tfvs.solve(tournament).order, tournament.undecided) == ((0, 1, 2, 3), 3)


def test_a_cycle_in_win_counts(backend):
    solution = tfvs.solve(Tournament.from_matrix([[0, 5, 2], [1, 0, 4], [3, 2, 0]], list("abc")))
    (removed,) = solution.removed
    assert "".join(solution.explain(removed)) in "abcab"
    assert len(solution.explain(removed)) == 3
