"""What a column's name says that it holds."""

import re
from collections.abc import Sequence
from typing import Any

from tfvs._input.cells import simplify
from tfvs._input.sides import (
    OTHER_NOUNS,
    PLAIN_NOUNS,
    SCORE_NOUNS,
    WINNER_FIRST,
    Pair,
    pairs_among,
    side_named,
    words_in,
)
from tfvs._input.vocabulary import POINTING, WINNING

# In order of preference, and as `simplify` gives them. These come before any scores.
OUTCOMES = ("ftr", "winner", "result1", "outcome", "result", "res", "verdict", "ft", "score")
TIES = ("tie", "tied", "draw", "drawn", "istie", "isdraw", "istied")
NOUNS = PLAIN_NOUNS | OTHER_NOUNS

_OUTCOME_WORDS = POINTING | WINNING | {"outcome", "result", "results", "score", "winning", "ft"}
_OUTCOME_WORDS |= {"resultado", "ergebnis", "resultat", "risultato", "uitslag", "placar", "wl"}
_OUTCOME_WORDS |= {"prob", "probability"}
# Of another contest than the row's, or of a guess at it.
_ASIDE = {"toss", "half", "halftime", "ht", "predicted", "prediction", "pred", "expected", "odds"}
_ASIDE |= {
    "favorite",
    "favourite",
    "forecast",
    "previous",
    "prev",
    "last",
    "margin",
    "streak",
    "elo",
    "rating",
    "rank",
}
FULL_TIME = {"ft", "full", "fulltime", "final"}
_WITH_SCORES = (
    FULL_TIME | NOUNS | {"int", "num"} | {"time", "total", "match", "game", "scored", "count"}
)
WINS = {"win", "wins", "won", "votes", "vote", "count", "victories"}
_WITH_WINS = NOUNS | {"n", "num", "number", "of"}
# These hold words for the sides, such as "home" or "1st", but say how a game was set up.
_SETTING = {"venue", "location", "ground", "color", "colour", "order", "toss", "bat", "serve"}


def may_hold_outcomes(name: Any) -> bool:
    words = set(words_in(name))
    return bool(words & _OUTCOME_WORDS or simplify(name) == "wl") and not is_aside(name)


def is_aside(name: Any) -> bool:
    return not _ASIDE.isdisjoint(words_in(name))


def is_setting(name: Any) -> bool:
    return not _SETTING.isdisjoint(words_in(name)) and not may_hold_outcomes(name)


def is_scores(pair: Pair, item_words: Sequence[str] = ()) -> bool:
    """Also the flags "winner_model_a" and "winner_model_b", which compare as scores do."""
    rest = set(pair.stem) - _WITH_SCORES - (set(item_words) - SCORE_NOUNS)
    return bool(rest) and (rest <= SCORE_NOUNS or rest == {"winner"})


def is_wins(pair: Pair, item_words: Sequence[str] = ()) -> bool:
    words = set(pair.stem)
    return bool(words & WINS) and words <= WINS | _WITH_WINS | set(item_words)


def may_be_items(pair: Pair) -> bool:
    words = set(pair.stem)
    return not words & (SCORE_NOUNS | WINS | {"winner"}) and bool(words or not pair.by_initial)


def scores_beside(names: Sequence[Any], first: int, second: int) -> tuple[int, int] | None:
    """Two columns called "PTS", each next to an item's. Dataframes number the later one."""

    def bare(position: int) -> str:
        name = str(names[position]) if 0 <= position < len(names) else ""
        return simplify(re.sub(r"(\.+|_duplicated_|_)\d+$", "", name))

    inward = 1 if first < second else -1
    for ours, theirs in ((first + 1, second + 1), (first + inward, second - inward)):
        if ours != theirs and bare(ours) == bare(theirs) and bare(ours) in SCORE_NOUNS | {"g", "r"}:
            return ours, theirs
    return None


def has_usual_names(names: Sequence[Any]) -> bool:
    """Whether these names would hardly be anything but the header of a table of results."""
    pairs = [p for p in pairs_among(names) if may_be_items(p) and set(p.stem) <= NOUNS]
    named = not set(map(simplify, names)).isdisjoint(OUTCOMES) if pairs else False
    return named or any(pair.family in WINNER_FIRST for pair in pairs)


def names_a_result(names: Sequence[Any]) -> bool:
    """Whether there are two sides' columns, and others that seem to tell how they fared."""
    pairs = pairs_among(names)
    items = [pair for pair in pairs if may_be_items(pair)]
    if not items:
        return False
    if any(is_scores(p) or is_wins(p) for p in pairs) or any(
        p.family in WINNER_FIRST for p in items
    ):
        return True
    paired = {position for pair in items for position in pair[:2]}
    return any(scores_beside(names, pair.first, pair.second) for pair in items) or any(
        may_hold_outcomes(name) or simplify(name) in OUTCOMES
        for position, name in enumerate(names)
        if position not in paired
    )


def is_familiar(name: Any) -> bool:
    """Whether this reads as the name of a column of items or outcomes, and not as an item."""
    every_family = dict.fromkeys(("left", "home", "white", "first", "1", "a", "x", "winner"), 1)
    has_side = len(simplify(name)) > 1 and bool(side_named(name, every_family))
    return has_side or simplify(name) in OUTCOMES
