import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from input_helpers import arcs, arcs_of, read

import tfvs
from tfvs import InputError, TfvsWarning, Tournament

CYCLE = arcs("p>q q>r r>p")
FIRST, SECOND = ["p", "r", "r"], ["q", "q", "p"]


@pytest.fixture(params=[pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])
def frame(request):
    return request.param


@pytest.mark.parametrize(
    "columns",
    [
        {"left": FIRST, "right": SECOND, "winner": ["left", "right", "left"]},
        {"Winner": ["p", "q", "r"], "Loser": ["q", "r", "p"]},
        {"team1": FIRST, "team2": SECOND, "score1": [3, 9, 10], "score2": [0.5, 10, 9]},
        {"model_a": FIRST, "model_b": SECOND, "winner": ["A", "B", "A"]},
        {"model_x": [1, 3, 3], "model_y": [2, 2, 1], "left": FIRST, "right": SECOND}
        | {"outcome": [True, False, True]},
    ],
)
def test_common_tables_need_no_options(frame, columns):
    assert arcs_of(Tournament.from_dataframe(frame(columns))) == CYCLE
    assert len(tfvs.solve(frame(columns)).removed) == 1


@pytest.mark.filterwarnings("ignore:.*1 is read as a win")
def test_other_tables_take_names_or_positions(frame):
    table = frame({"u": FIRST, "for": [1, 0, 1], "v": SECOND, "against": [0, 1, 0]})
    with pytest.raises(InputError, match=r"0 'u', 1 'for'.*first="):
        Tournament.from_dataframe(table)
    for options in ({"scores": ("for", 3)}, {"outcome": "FOR"}):
        assert arcs_of(Tournament.from_dataframe(table, first="u", second=2, **options)) == CYCLE


def test_unplayed_games_are_counted(frame):
    table = {"home": FIRST, "away": SECOND, "home_score": [1, None, 2], "away_score": [0, None, 0]}
    with pytest.warns(TfvsWarning, match="1 row with no result .*row 1"):
        assert arcs_of(Tournament.from_dataframe(frame(table))) == arcs("p>q r>p")


def test_a_pandas_frame_may_repeat_a_name():
    table = pd.DataFrame([["p", 1, "q", 2]], columns=["u", "PTS", "v", "PTS"])
    assert arcs_of(Tournament.from_dataframe(table, first=0, second=2, scores=(1, 3))) == arcs(
        "q>p"
    )
    with pytest.raises(InputError, match="positions 1, 3"):
        Tournament.from_dataframe(table, first=0, second=2, scores=("PTS", "PTS"))


@pytest.mark.parametrize("build", [Tournament.from_matrix, Tournament.from_dataframe])
def test_a_square_frame_is_aligned_by_label(frame, build):
    columns = {"r": [0, 1, 0], "q": [1, 0, 0], "p": [0, 0, 1]}
    assert arcs_of(build(frame({"name": list("pqr")} | columns))) == CYCLE
    assert arcs_of(build(frame({name: columns[name] for name in "pqr"}))) == CYCLE
    assert arcs_of(build(pd.DataFrame(columns, index=list("pqr")))) == CYCLE


def test_numbers_as_labels_are_aligned_too():
    square = pd.DataFrame([[0, 1, 0], [0, 0, 1], [0, 0, 0]])
    expected = {(0, 1), (1, 2)}
    assert arcs_of(Tournament.from_matrix(square[[2, 0, 1]])) == expected
    assert arcs_of(Tournament.from_matrix(square[[2, 0, 1]].rename(columns=str))) == expected
    assert arcs_of(Tournament.from_matrix(square, list("pqr"))) == arcs("p>q q>r")


def test_labels_reorder_a_labelled_frame_and_never_rename_it():
    square = pd.DataFrame([[0, 1], [0, 0]], index=list("pq"), columns=list("pq"))
    tournament = Tournament.from_matrix(square, list("qp"))
    assert (tournament.labels, arcs_of(tournament)) == (("q", "p"), arcs("p>q"))
    with pytest.raises(InputError, match="'z' is not among"):
        Tournament.from_matrix(square, list("qz"))


def test_mixed_column_types_compare_exactly(frame):
    square = frame({"p": [0.5, float(2**53)], "q": [2**53 + 1, None]})
    if not isinstance(square, pd.DataFrame):  # pandas has rounded that column already.
        assert arcs_of(Tournament.from_matrix(square)) == arcs("p>q")
    nullable = pd.DataFrame({"p": [pd.NA, 2**60], "q": [2**60 + 1, pd.NA]}, dtype="Int64")
    assert arcs_of(Tournament.from_matrix(nullable)) == arcs("p>q")


def test_a_cross_table_with_other_labels_is_refused():
    wins = pd.crosstab(np.array(list("ppq")), np.array(list("qrr")))
    with pytest.raises(InputError, match="row 'p' has no column, and column 'r' has no row"):
        Tournament.from_dataframe(wins)
    with pytest.raises(InputError, match="not square"):
        Tournament.from_dataframe(wins[["q"]])


def test_a_column_of_cells_is_not_taken_for_labels():
    with pytest.raises(InputError, match="not square"):
        Tournament.from_matrix(pd.DataFrame([[1, 0, 1], [2, 0, 0]]))
    with_ids = pl.DataFrame({"id": [7, 9], "9": [1, 0], "7": [0, 0]})
    assert arcs_of(Tournament.from_matrix(with_ids)) == {(7, 9)}


def test_what_is_no_frame_is_refused():
    with pytest.raises(InputError, match="expected a dataframe"):
        Tournament.from_dataframe([1, 2])


def test_totals_do_not_become_an_item():
    wins = pd.crosstab(np.array(list("pqr")), np.array(list("qrp")), margins=True)
    with pytest.warns(TfvsWarning, match="totals labelled 'All'"):
        assert arcs_of(Tournament.from_dataframe(wins)) == CYCLE


def test_items_may_be_named_like_headers(frame):
    pivot = frame({"winner": list("abc"), "a": [0, 0, 1], "b": [1, 0, 0], "c": [0, 1, 0]})
    assert arcs_of(Tournament.from_dataframe(pivot)) == arcs("a>b b>c c>a")


def test_a_few_results_between_ids_are_not_taken_for_a_matrix(frame):
    with pytest.raises(InputError, match="first="):
        Tournament.from_dataframe(frame({"p": [1, 2, 3], "q": [2, 3, 1], "won": [1, 1, 0]}))


def test_ids_that_became_floats_are_not_taken_for_shares():
    table = pd.DataFrame({"a": [0, 0, 1, 2], "b": [1, 2, 2, 1], "winner": [0, 0, 1, None]})
    with pytest.raises(InputError, match="name or the first item's share"):
        Tournament.from_dataframe(table)


@pytest.mark.parametrize("index", [pd.RangeIndex(2, -1, -1), pd.RangeIndex(1, 4), [30, 10, 20]])
def test_parquet_keeps_the_rows_labels(index):
    square = pd.DataFrame([[0, 5, 1], [2, 0, 7], [3, 4, 0]], index, list(map(str, sorted(index))))
    assert arcs_of(read(square.to_parquet())) == arcs_of(Tournament.from_matrix(square))


def test_a_record_batch_is_a_frame():
    batch = pa.record_batch({"winner": list("pqr"), "loser": list("qrp")})
    assert arcs_of(Tournament.from_dataframe(batch)) == CYCLE


def test_a_frame_or_dict_is_not_taken_for_its_column_names(frame):
    table = frame({"w": ["p", "r"], "l": ["q", "s"]})
    for call in (
        lambda: Tournament.from_arcs(table),
        lambda: Tournament.from_comparisons(table, table),
        lambda: Tournament.from_rankings([["p", "q"], ["q", "p"]], counts={0: 5, 1: 1}),
    ):
        with pytest.raises(InputError, match="must be a sequence"):
            call()
