import pickle

import igraph
import networkx as nx
import pytest
from input_helpers import arcs, arcs_of

import tfvs
from tfvs import InputError, Tournament

Q_ARCS = sorted(arcs("a>b b>c c>a c>d d>b a>d"))
COSTS = {"a": 1, "b": 5, "c": 5, "d": 1}


def test_arcs_name_their_items_in_order_of_appearance():
    tournament = Tournament.from_arcs(iter([("z", 1), (None, "z")]))
    assert (tournament.labels, tournament.undecided) == (("z", 1, None), 1)
    assert arcs_of(tournament) == {("z", 1), (None, "z")}


def test_labels_add_items_and_set_their_order():
    tournament = Tournament.from_arcs([("a", "b")], ["c", "b", "a"])
    assert (tournament.labels, arcs_of(tournament)) == (("c", "b", "a"), arcs("a>b"))


def test_sets_give_the_same_order_in_every_run():
    assert Tournament.from_arcs(set(Q_ARCS)).labels == tuple("abdc")
    assert Tournament.from_arcs([], set("fedcba")).labels == tuple("abcdef")


def test_sparse_results_keep_their_order():
    tournament = Tournament.from_arcs([(0, 1), (1, 2), (2, 3)])
    assert (tournament.undecided, tfvs.solve(tournament).order) == (3, (0, 1, 2, 3))


@pytest.mark.parametrize(
    ("pairs", "labels", "message"),
    [
        ([("a", "b"), ("b", "a")], None, "'a' beats 'b' and 'b' beats 'a'"),
        ([("a", "b"), ("c", "c")], None, "arc 1 is a loop: 'c'"),
        ([("a", "b")], ["a"], "arc 0 names 'b'"),
        ([("a", "b", 3)], None, "arc 0 is not a"),
        (["ab"], None, "arc 0 is not a"),
        ([{"a", "b"}], None, "arc 0 is not a"),
        ([("a", [])], None, "hashable"),
        (3, None, "must be a sequence"),
    ],
)
def test_bad_arcs_are_refused(pairs, labels, message):
    with pytest.raises(InputError, match=message):
        Tournament.from_arcs(pairs, labels)


def networkx_q():
    graph = nx.DiGraph(Q_ARCS)
    nx.set_node_attributes(graph, COSTS, "cost")
    return nx.freeze(graph)


def igraph_q():
    graph = igraph.Graph.TupleList(Q_ARCS, directed=True)
    graph.vs["cost"] = [COSTS[name] for name in graph.vs["name"]]
    return graph


@pytest.mark.parametrize("make", [networkx_q, igraph_q])
def test_a_graph_brings_its_arcs_and_node_attributes(make):
    tournament = pickle.loads(pickle.dumps(Tournament.from_graph(make())))
    assert arcs_of(tournament) == set(Q_ARCS)
    for source in (tournament, make()):
        solution = tfvs.solve(source, "cost")
        assert (set(solution.removed), solution.order) == ({"a", "d"}, ("b", "c"))


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.Graph([(0, 1)]), "undirected"),
        (igraph.Graph([(0, 1)]), "undirected"),
        (nx.DiGraph([(0, 1), (1, 0)]), "opposite"),
        (igraph.Graph([(0, 1), (1, 1)], directed=True), "loop"),
        ({0: [1]}, "expected a graph"),
    ],
)
def test_a_bad_graph_is_refused(graph, message):
    with pytest.raises(InputError, match=message):
        Tournament.from_graph(graph)


@pytest.mark.heavy
def test_pref_voting_profiles_and_graphs():
    from pref_voting.profiles import Profile
    from pref_voting.weighted_majority_graphs import MajorityGraph

    profile = Profile([[0, 1, 2], [1, 2, 0], [2, 0, 1]], [2, 2, 1])
    for source in (profile, profile.margin_graph(), profile.majority_graph()):
        assert arcs_of(Tournament.from_graph(source)) == {(0, 1), (1, 2), (2, 0)}
    tied = Tournament.from_graph(MajorityGraph(["a", "b", "c"], [("b", "a")]))
    assert (arcs_of(tied), tied.undecided) == (arcs("b>a"), 2)


def test_an_arc_needs_both_items():
    with pytest.raises(InputError, match="arc 1: an item is missing"):
        Tournament.from_arcs([("p", "q"), ("q", float("nan"))])
