import itertools
import tracemalloc
from collections import Counter

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from evalica import Winner
from hypothesis import given, settings
from hypothesis import strategies as st
from input_helpers import arcs, arcs_of

import tfvs
from tfvs import InputError, TfvsWarning, Tournament

compare = Tournament.from_comparisons


def majority(wins):
    return {(a, b) for a, b in wins if wins[a, b] > wins[b, a]}


@pytest.mark.parametrize(
    "outcomes",
    [
        ["left", "right", "tie"],
        [" LEFT", "Right ", "Tie"],
        ["model_a", "model_b", "tie (bothbad)"],
        ["H", "A", "D"],
        ["1-0", "0-1", "½-½"],
        ["1–0", "0 - 1", "1/2-1/2"],
        ["10:9", "2-11", "0-0"],
        ["3-0 (*)", "1-2 (1-0)", "1-1 aet"],
        ["p", "S", "draw"],
        [1, 0, 0.5],
        ["1.0", "0", "0,5"],
        np.array([1, 0, 0.5], np.float32),
        [True, np.False_, "tie"],
        [Winner.X, Winner.Y, Winner.Draw],
        [Winner.X, 0, Winner.Draw],
        pd.Series([Winner.X, Winner.Y, Winner.Draw], dtype=object),
    ],
)
def test_every_spelling_of_an_outcome(outcomes):
    tournament = compare(["p", "r", "t"], ["q", "s", "u"], outcomes)
    assert (tournament.labels, arcs_of(tournament)) == (tuple("pqrstu"), arcs("p>q s>r"))


def test_a_tie_is_no_cycle():
    tournament = compare(["a", "b", "a"], ["b", "c", "c"], ["left", "left", "tie"])
    assert tfvs.solve(tournament).removed == ()


def test_an_odd_tie_does_not_cancel_a_win():
    assert arcs_of(compare(["a", "a"], ["b", "b"], ["model_a", "tie (bothbad)"])) == arcs("a>b")


def test_a_cycle_in_win_rates():
    tournament = compare(list("abbcca"), list("bacbac"), counts=[5, 1, 4, 2, 3, 2])
    solution = tfvs.solve(tournament)
    assert len(solution.removed) == 1
    assert set(solution.explain(solution.removed[0])) == set("abc")


@pytest.mark.parametrize(
    ("first", "second", "outcomes", "expected"),
    [
        ("AB", "BC", "AC", "A>B C>B"),
        ("AD", "DB", "AD", "A>D D>B"),
        ("ABA", "BCD", "AHD", "B>A B>C"),
        ("AB", "BC", "AH", "B>A B>C"),
        (["left", "x"], ["y", "left"], ["left", "x"], "left>y x>left"),
        ("aA", "Ab", "Ab", "A>a b>A"),
        (["NA", "NA"], "bc", ["NA", "c"], "NA>b c>NA"),
    ],
)
def test_items_named_like_outcomes(first, second, outcomes, expected):
    assert arcs_of(compare(list(first), list(second), list(outcomes))) == arcs(expected)


def test_numbers_are_shares_or_names_for_the_whole_column():
    assert arcs_of(compare([0, 1, 2], [1, 2, 3], [1, 1, 0])) == {(0, 1), (1, 2), (3, 2)}
    assert arcs_of(compare([0, 1, 2], [1, 2, 3], [1, 1, 3])) == {(1, 0), (1, 2), (3, 2)}
    assert arcs_of(compare([0], [1], [True])) == arcs_of(compare([0], [1], [1.0])) == {(0, 1)}
    with pytest.raises(InputError, match=r"row 0.*name or.*share"):
        compare([0], [1], [1])
    with pytest.raises(InputError, match="row 1"):
        compare([5, 6], [6, 7], [6, 0])


@pytest.mark.parametrize(
    "typo", ["modle_a", "tied up", "c", 2, -1, 0.7, None, np.nan, "", "1-1 (4-2)", "2024-01-02", []]
)
def test_an_unknown_outcome_names_its_row(typo):
    with pytest.raises(InputError, match="row 1"):
        compare(["a", "a", "c"], ["b", "b", "a"], ["model_a", typo, "tie"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"second": ["b"]}, "first has 2 entries and second has 1"),
        ({"outcomes": ["left"]}, "outcomes has 1"),
        ({"counts": [1]}, "1 counts for 2"),
        ({"counts": [1, -1]}, "row 1: a count"),
        ({"counts": [np.nan, 1]}, "row 0: a count"),
        ({"counts": ["1", 1]}, "row 0: a count"),
        ({"labels": ["a", "b"]}, "row 1: 'c' is not among"),
        ({"second": ["b", None]}, "row 1: an item is missing"),
        ({"first": "ab"}, "must be a sequence"),
    ],
)
def test_bad_columns_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        compare(**({"first": ["a", "b"], "second": ["b", "c"]} | arguments))


@pytest.mark.parametrize("outcomes", [None, ["a", "a"], ["left", "left"]])
def test_an_item_against_itself_is_skipped_aloud(outcomes):
    with pytest.warns(TfvsWarning, match="1 row .* itself .*row 1") as caught:
        assert arcs_of(compare(["a", "a"], ["b", "a"], outcomes)) == arcs("a>b")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("counts", "expected"),
    [([0.1, 0.2, 0.3], ""), ([2**62, 2**62, 2**63 - 1], "a>b"), ([2**53, 0, 2**53 + 1], "b>a")],
)
@pytest.mark.parametrize("labels", [None, list("abcdefghijklmnopqrstuvwxyz")])
def test_counts_add_up_exactly(counts, expected, labels):
    assert arcs_of(compare(list("aab"), list("bba"), counts=counts, labels=labels)) == arcs(
        expected
    )
    ballots = [["a", "b"], ["a", "b"], ["b", "a"]]
    assert arcs_of(Tournament.from_rankings(ballots, counts=counts, labels=labels)) == arcs(
        expected
    )


@pytest.mark.parametrize("n", [5, 700])
@pytest.mark.parametrize(
    "column",
    [
        list,
        np.array,
        pd.Series,
        lambda values: pd.Series(values, dtype="category"),
        pl.Series,
        lambda values: pl.Series(values, dtype=pl.Categorical),
        pa.array,
        lambda values: pa.array(["unused", *values]).dictionary_encode()[1:],
        lambda values: pa.chunked_array([values[:9], values[9:]]),
    ],
)
def test_columns_of_every_library_agree_with_counting_by_hand(column, n):
    rng = np.random.default_rng(n)
    first = rng.integers(0, n, 3000)
    second = (first + rng.integers(1, 4, 3000)) % n
    first, second = [f"m{i}" for i in first], [f"m{i}" for i in second]
    outcomes = rng.choice(["left", "right", "tie"], 3000).tolist()
    rows = list(zip(first, second, outcomes, strict=True))
    wins = Counter((a, b) if won == "left" else (b, a) for a, b, won in rows if won != "tie")
    tournament = compare(column(first), column(second), column(outcomes))
    assert arcs_of(tournament) == majority(wins)
    assert tournament.labels == tuple(dict.fromkeys(item for row in rows for item in row[:2]))
    with pytest.raises(InputError, match="row 2999: an item is missing"):
        compare(column([*first[:-1], None]), column(second))


def test_a_sparse_log_costs_bits_and_not_integers():
    n = 3000
    tracemalloc.start()
    by_rows = compare(range(n - 1), range(1, n))
    by_ballots = Tournament.from_rankings([[i, i + 1] for i in range(n - 1)])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert by_rows.undecided == by_ballots.undecided == (n - 1) * (n - 2) // 2
    assert peak < n * n


@st.composite
def ballots(draw):
    ranks = draw(st.dictionaries(st.integers(0, 7), st.integers(0, 4)))
    return [{item for item in ranks if ranks[item] == rank} for rank in range(5)]


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(st.lists(st.tuples(ballots(), st.integers(0, 3)), max_size=6), st.sampled_from([8, 80]))
def test_rankings_agree_with_counting_by_hand(profile, n):
    wins = Counter()
    for ballot, count in profile:
        for above, below in itertools.combinations(ballot, 2):
            wins.update(dict.fromkeys(itertools.product(above, below), count))
    rankings, counts = [ballot for ballot, _ in profile], [count for _, count in profile]
    tournament = Tournament.from_rankings(rankings, counts=counts, labels=range(n))
    assert arcs_of(tournament) == majority(wins)


def test_a_tuple_in_a_ranking_is_a_label_and_a_set_is_a_tie():
    tournament = Tournament.from_rankings([[("a", 1), {"c", "b"}]])
    assert (tournament.labels, tournament.undecided) == ((("a", 1), "b", "c"), 1)
    assert Tournament.from_rankings(np.array([[2, 0, 1]])).labels == (2, 0, 1)


@pytest.mark.parametrize(
    ("rankings", "labels", "message"),
    [
        ([["a"], ["a", {"b", "a"}]], None, "ranking 1: 'a' is ranked twice"),
        ([["a"], ["b"]], ["a"], "ranking 1: 'b' is not among"),
        ([["a", ["b", "c"]]], None, "ranking 0.*set"),
        ([["a", None]], None, "ranking 0: None"),
        (["a", "b"], None, "ranking 0 must be a sequence"),
        ([{"a", "b"}], None, "ranking 0 must be a sequence"),
        ([{"a": 2, "b": 1}], None, "ranking 0 must list"),
        ({("a", "b"): 3}, None, "counts="),
    ],
)
def test_bad_rankings_are_refused(rankings, labels, message):
    with pytest.raises(InputError, match=message):
        Tournament.from_rankings(rankings, labels=labels)
