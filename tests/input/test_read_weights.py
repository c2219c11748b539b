import io

import pytest

from tfvs import InputError, TfvsWarning, Tournament
from tfvs.io import read_json, read_weights

pytestmark = pytest.mark.filterwarnings("error")

LABELS = ["Old Town", "NA", 7]


def weights(text, labels=LABELS):
    return read_weights(io.BytesIO(text.encode()), Tournament.from_arcs([], labels))


@pytest.mark.parametrize(
    "text",
    [
        "Old Town,3\nNA,1.5\n7,0\n",
        "\ufeffteam,fans\r7,0\r\r old town ,3\rNA,1.5",
        "Costs, 2024\n\nTeam;Weight\nOld Town;3\nNA;1,5\n7;0\n;\n",
        "weight,team\n3,Old Town\n1.5,NA\n0,7\n",
        "id,team,rank,cost\n0,Old Town,1,3\n1,NA,2,1.5\n2,7,3,0\n",
        "Old Town  3\nNA 1.5\n7 0\n",
        "3\n1.5\n0\n",
        "weight\n3\n1,5\n0\n",
        "3,1.5,0\n",
        '{"7": 0, "NA": 1.5, "Old Town": 3}',
        "[3, 1.5, 0]",
        '[["Old Town", 3], ["NA", 1.5], [7, 0]]',
        '{"team": "Old Town", "w": 3}\n{"w": 1.5, "team": "NA"}\n{"team": 7, "w": 0}\n',
    ],
)
def test_every_form_of_a_weights_file(text):
    assert weights(text) == {"Old Town": 3, "NA": 1.5, 7: 0}


@pytest.mark.parametrize("text", ["2,1\n0,2\n1,0\n", "item,weight\n2,1\n0,2\n1,0\n", "2\n0\n1\n"])
def test_numbered_items_come_before_their_weights(text):
    assert weights(text, range(3)) == {0: 2, 1: 0, 2: 1}


@pytest.mark.parametrize(
    "text",
    [
        ",id,weight\n0,2,1\n1,0,2\n2,1,0\n",
        ",who,cost\n0,2,1\n1,0,2\n2,1,0\n",
        "w,id\n1,2\n2,0\n0,1\n",
    ],
)
def test_other_numbers_do_not_pass_for_numbered_items(text):
    assert weights(text, range(3)) == {0: 2, 1: 0, 2: 1}


def test_two_columns_that_could_name_the_items_are_refused():
    with pytest.raises(InputError, match="which column names the items"):
        weights("u,v\n1,2\n2,0\n0,1\n", range(3))


def test_whole_weights_stay_exact():
    assert weights(f"a,{2**60 + 1}\n", ["a"]) == {"a": 2**60 + 1}


def test_a_total_is_skipped_aloud():
    with pytest.warns(TfvsWarning, match="1 row.*line 3"):
        assert weights("a,1\nb,2\nTotal,3\n", ["a", "b"]) == {"a": 1, "b": 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,1\n", "no weight for 'b'"),
        ("a,1\nb,2\nc,3\n", "line 3: 'c' is not among"),
        ("c,3\na,1\nb,2\n", "line 1: 'c' is not among"),
        ("a,1\nb,2\na,3\n", "line 3: 'a' has a weight already"),
        ("a,1\nb,-2\n", "line 2: a weight"),
        ("a,1\nb,inf\n", "line 2: a weight"),
        ("a,\nb,2\n", "line 1: a weight"),
        ("item,weight\na,1\nb,2,5\n", "line 3 has more cells"),
        ("a,1,5\nb,2,5\n", "header 'weight'"),
        ('a,"1,234"\nb,2\n', "decimals or thousands"),
        ("item,weight\na,$1\nb,$2\n", "none holds plain numbers"),
        ("1\n2\n3\n", "3 weights for 2 items"),
        ('{"a": true, "b": 1}', "key 'a': a weight"),
        ('{"a": 1, "b": 1, "a": 2}', "'a' is repeated"),
    ],
)
def test_a_faulty_weights_file_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        weights(text, ["a", "b"])


def test_json_is_one_value():
    assert read_json(io.BytesIO('{"a": "[[[\\""}'.encode("utf-16"))) == {"a": '[[["'}
    with pytest.raises(InputError, match="one JSON value"):
        read_json(io.BytesIO(b"1 2"))
