import dataclasses
import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from output_helpers import LEAGUE, coin_flips

import tfvs
from tfvs._report import plot as _plot


def words(text):
    return " ".join(str(text).split())


def triangle(a, b, c):
    return tfvs.solve(tfvs.Tournament.from_arcs([(a, b), (b, c), (c, a)]), [1, 2, 2])


def draw(solution):
    ax = solution.plot(Figure(figsize=(8, 8)).add_subplot())
    ax.figure.savefig(io.BytesIO(), format="png")
    return ax


def test_summary_states_input_answer_and_proof():
    text = words(tfvs.solve(tfvs.read(LEAGUE)))
    assert "7 items, 21 pairs, 1 of them undecided" in text
    assert "Remove 1 item and the other 6" in text
    weighted = words(tfvs.solve(tfvs.read(LEAGUE), [2] * 7))
    assert "Remove 1 item, of total weight 2, and the other 6" in weighted
    assert "Proven optimal: no answer removes less weight" in weighted
    assert "Proven optimal: no answer removes fewer items" in text
    assert "1. Ashford Owls (beats 5, loses to 1) 2. Brook Rovers" in text
    assert "Glen City (beats 3, loses to 2) fits at the top Glen City > " in text


@pytest.mark.parametrize(
    ("bound", "status", "claim"),
    [(3, "certified", "within 1.34 times"), (1, "feasible", "a weight of 1 (feasible)")],
)
def test_summary_claims_no_more_than_is_proven(bound, status, claim):
    solution = dataclasses.replace(triangle(*"abc"), weight=4, lower_bound=bound, status=status)
    assert claim in words(solution)
    assert "optimal" not in str(solution)


def with_votes(*results):
    winners, losers, counts = zip(*results, strict=True)
    return tfvs.Tournament.from_comparisons(winners, losers, counts=counts)


def test_summary_says_when_removals_rest_on_close_pairs():
    firm = [("a", "b", 100), ("b", "c", 90), ("c", "a", 80)]
    close = [("x", "y", 407), ("y", "x", 391), ("y", "z", 50), ("z", "x", 60)]
    text = words(tfvs.solve(with_votes(*close), {"x": 1, "y": 2, "z": 2}))
    assert "x > y > z > x (votes 407 to 391, 50 to 0, 60 to 0)" in text
    assert "leave 1 of the 3 decided pairs undecided, and such pairs are behind every" in text
    assert "are behind 1 of the 2 removals" in words(tfvs.solve(with_votes(*firm, *close)))
    assert "sign test" not in words(tfvs.solve(with_votes(*firm, ("a", "d", 1))))
    assert "sign test" not in words(tfvs.solve(with_votes(*firm, ("a", "d", 0.5))))
    assert "votes" not in words(triangle(*"abc"))


def test_summary_names_the_sign_test_only_where_pairs_have_several_votes():
    once = [("a", "b", 1), ("b", "c", 1), ("c", "a", 1)]
    text = words(tfvs.solve(with_votes(*once)))
    assert "rest on pairs that one result decided" in text
    assert "sign test" not in text
    assert "too few or too even" in words(tfvs.solve(with_votes(*once, ("a", "b", 1))))


def test_blame_tells_forced_removals_from_optional_ones():
    tournament = tfvs.Tournament.from_arcs(map(tuple, ["ab", "bc", "ca", "xy", "yz", "zx"]))
    weights, keep = [1, 2, 2, 1, 1, 2], ["y"]
    solution, blame = tfvs.solve(tournament, weights, keep=keep), tfvs.blame(tournament, weights)
    text = words(solution.summary(blame=blame))
    assert "by every best answer: 1; by only some: 2; by none: 3." in text
    assert "removed by another best answer: y." in text
    assert "Others may be equally good" not in text
    assert "every best answer removes it a > b" in text
    assert "some best answers keep it x > y" in text
    ax = solution.plot(Figure().add_subplot(), blame=blame)
    strip = dict(zip(solution.ranking, map(tuple, ax.images[1].get_array()[:, 0]), strict=True))
    assert len({strip["a"], strip["x"], strip["b"]}) == 3
    assert "removed by every best answer" in [t.get_text() for t in ax.get_legend().get_texts()]
    with pytest.raises(tfvs.InputError, match="this solution's tournament"):
        solution.summary(blame={"a": "always"})


def test_long_lists_are_cut_with_a_way_to_see_all():
    solution = tfvs.solve(coin_flips(70))
    assert f"and {len(solution.removed) - 20} more; summary(limit=None)" in str(solution)
    assert solution.summary(None).count(" fits ") == len(solution.removed)
    with pytest.raises(tfvs.InputError, match="limit"):
        solution.summary(-1)


@pytest.mark.parametrize("n", [0, 1, 2])
def test_nothing_to_remove(n):
    solution = tfvs.solve(coin_flips(n))
    assert ("nothing needs removing" if n else "no items") in str(solution)
    assert "0 removed" in draw(solution).get_title()


def test_names_cannot_steer_a_terminal():
    text = str(triangle("\x1b[2Ja", "b\nc", "\u202eé\x9b"))
    assert r"\x1b[2Ja > b\nc > \u202eé\x9b > " in text
    assert text.replace("\n", "").isprintable()


def test_plot_colours_each_result():
    tournament = tfvs.read(LEAGUE)
    solution = tfvs.solve(tournament)
    ranked = [tournament.labels.index(label) for label in solution.ranking]
    beats = tournament.to_matrix()[np.ix_(ranked, ranked)]
    ax = draw(solution)
    cells, strip, _ = (image.get_array() for image in ax.images)
    for colour, expected in [
        (_plot.WIN, np.triu(beats)),
        (_plot.UPSET, np.tril(beats)),
        (_plot.UNDECIDED, ~(beats | beats.T | np.eye(7, dtype=bool))),
    ]:
        assert (np.isclose(cells, colour).all(axis=2) == expected).all()
    marked = np.isclose(strip[:, 0], _plot.REMOVED).all(axis=1)
    assert marked.tolist() == [label in solution.removed for label in solution.ranking]
    assert tuple(text.get_text() for text in ax.get_yticklabels()) == solution.ranking


def test_one_upset_shows_among_a_thousand_items():
    beats = np.triu(np.ones((1000, 1000), bool), 1)
    beats[100, 900], beats[900, 100] = False, True
    cells = draw(tfvs.solve(beats)).images[0].get_array()
    assert np.argwhere(cells[..., 0] > cells[..., 2] + 0.1).tolist() == [[300, 33]]


def test_names_are_not_matplotlib_math():
    ax = draw(triangle(r"$\nonsense{$", "$5 or $6", "c"))
    assert r"$\nonsense{$" in [text.get_text() for text in ax.get_xticklabels()]
