import numpy as np
import pytest
from input_helpers import arcs, arcs_of, read
from preflibtools.instances import OrdinalInstance
from preflibtools.properties import pairwise_scores

import tfvs
from tfvs import InputError, TfvsWarning


def election(names, ballots, kind="toi", start=1):
    header = [f"DATA TYPE: {kind}", f"NUMBER ALTERNATIVES: {len(names)}"]
    header += [f"ALTERNATIVE NAME {i}: {name}" for i, name in enumerate(names, start)]
    return "".join(f"# {line}\n" for line in header) + ballots


def assert_agrees_with_preflibtools(path):
    instance = OrdinalInstance(str(path))
    scores, ids = pairwise_scores(instance), sorted(instance.alternatives_name)
    wins = np.array([[scores[a].get(b, 0) for b in ids] for a in ids])
    assert np.array_equal(tfvs.read(path).to_matrix(), wins > wins.T), path


@pytest.mark.parametrize("seed", range(10))
def test_random_ballots_agree_with_preflibtools(seed, tmp_path):
    rng, orders = np.random.default_rng(seed), set()
    for _ in range(12):
        items = (rng.permutation(9) + 1).astype(str)[: rng.integers(1, 10)]
        groups = np.split(items, np.flatnonzero(rng.random(len(items) - 1) < 0.7) + 1)
        orders.add(",".join(g[0] if len(g) == 1 else "{" + ",".join(g) + "}" for g in groups))
    path = tmp_path / "random.toi"
    ballots = "".join(f"{rng.integers(1, 5)}: {order}\n" for order in sorted(orders))
    path.write_text(election("abcdefghi", ballots))
    assert_agrees_with_preflibtools(path)


def test_real_ballots_agree_with_preflibtools(data_dir):
    paths = [path for path in data_dir.glob("preflib/0*") if path.stat().st_size < 25_000]
    assert paths
    for path in paths:
        assert_agrees_with_preflibtools(path)


@pytest.mark.parametrize(
    "text",
    [
        election("abcd", "2: 1,{2,3}\n1: 3, 2 ,1\n1: \n"),
        election("abcd", "2: 0,{1, 2},{}\n1: 2,1,0\n", start=0),
        election("abcd", "2: 1,{2,3}\n1: 3,2,1\n").replace(" ", "\xa0"),
        "4\n1,a \n2,b \n3,c \n4,d \n3,3,2\n2,1,{2,3}\n1,3,2,1\n",
    ],
)
def test_both_layouts_with_ties_and_an_item_on_no_ballot(text):
    tournament = read(text)
    assert (tournament.labels, arcs_of(tournament)) == (tuple("abcd"), arcs("a>b a>c c>b"))


def test_odd_and_repeated_names_stay_apart():
    names = ["Go: #1, {x}", "Twin", "Twin", "", "Twin (2)", "A\x85B"]
    labels = ("Go: #1, {x}", "Twin (2) (2)", "Twin (3)", "4", "Twin (2)", "A\x85B")
    assert read(election(names, "1: 1,2,3\n")).labels == labels


def test_a_file_cut_short_is_noticed():
    with pytest.warns(TfvsWarning, match="states 5 voters"):
        read("# NUMBER VOTERS: 5\n" + election("ab", "3: 1,2\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (election("ab", "1: 1,3\n"), "line 5: 3 is not"),
        (election("ab", "1: 1,2\n1: 1,{1,2}\n"), "line 6: 1 is ranked twice"),
        (election("ab", "1: {1,1}\n"), "line 5.*twice"),
        (election("ab", "1: {1,2\n"), "line 5"),
        (election("ab", "-1: 1,2\n"), "line 5"),
        (election("ab", "1,2\n"), "line 5"),
        (election("ab", ""), "no ballots"),
        (election("ab", "1: 1,2\n", kind="wmd"), "'wmd' is not"),
        ("3\n1,a\n2,b\n1,1,1\n1,1,2\n", "line 4"),
    ],
)
def test_a_faulty_file_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
