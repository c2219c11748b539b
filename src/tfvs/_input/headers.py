"""The column names that tables of results commonly use. All are in the form of `simplify`."""

import re
from typing import NamedTuple

from tfvs._input.cells import narrowed, simplify
from tfvs._input.outcomes import FIRST, SECOND


class Side(NamedTuple):
    """A name such as "away_team" says: of the family "home", the second side, with noun "team"."""

    family: str
    sign: int
    noun: str


# A family goes by the first word for its first side.
_FAMILIES = (
    (("left",), ("right",)),
    (("home", "host"), ("away", "visitor", "visiting", "road", "guest")),
    (("white",), ("black",)),
    (("first",), ("second",)),
    (("1",), ("2",)),
    (("a",), ("b",)),
    (("x",), ("y",)),
    (("winner", "winning"), ("loser", "losing")),
)
_OUTCOME_CODES = {"home": (("h",), ("a",)), "a": (("modela",), ("modelb",))}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+")
_NAME_NOUNS = ("", "team", "player", "model", "item", "name", "teamname", "playername", "modelname")
_OTHER_NOUNS = (
    *("system", "candidate", "option", "club", "agent", "response", "answer", "doc", "document"),
    *("neutral", "id", "teamid", "playerid", "modelid", "docid"),
)
_SCORE_NOUNS = ("score", "goals", "goal", "points", "pts", "teamscore", "teamgoal", "winnermodel")

# In order of preference.
OUTCOMES = ("ftr", "winner", "result1", "outcome", "result", "res", "verdict", "ft", "score")
COUNTS = (
    "count",
    "counts",
    "n",
    "weight",
    "wins",
    "freq",
    "frequency",
    "times",
    "votes",
    "numwins",
)
TOTALS = ("total", "totals", "sum", "all", "grandtotal")
TIES = ("tie", "tied", "draw", "drawn", "istie", "isdraw")


def _combine(nouns: tuple[str, ...]) -> dict[str, Side]:
    return {
        name: Side(family[0][0], sign, noun)
        for family in _FAMILIES
        for sign, words in zip((FIRST, SECOND), family, strict=True)
        for word in words
        for noun in nouns
        for name in (word + noun, noun + word)
        if not name.isdigit()
    }


def _home_and_away(home: str, away: str) -> dict[str, Side]:
    return {home: Side("home", FIRST, home), away: Side("home", SECOND, home)}


ITEMS = _combine(_NAME_NOUNS + _OTHER_NOUNS) | _home_and_away("ht", "at")
SCORES = _combine(_SCORE_NOUNS) | _home_and_away("fthg", "ftag") | _home_and_away("hg", "ag")


def is_plain(side: Side) -> bool:
    """Whether the column more surely holds the items' names than "home_id" or "option_a" does."""
    return side.noun in _NAME_NOUNS


def is_familiar(name: object) -> bool:
    """Whether this reads as the name of a column of items or outcomes, and not as an item."""
    words = _words_in(name)
    return simplify(name) in OUTCOMES or (
        len(simplify(name)) > 1 and any(_side_in(words, family) for family in _FAMILIES)
    )


def side_words(first: object, second: object) -> dict[str, int]:
    """Outcomes that point at a column, such as "white" or "H", whichever of the two comes first."""
    names = simplify(first), simplify(second)
    words = {name: sign for name, sign in zip(names, (FIRST, SECOND), strict=True) if name}
    parted = _words_in(first), _words_in(second)
    for family in reversed(_FAMILIES):  # So that "away" has the last word on "A".
        ours, theirs = (_side_in(parts, family) for parts in parted)
        # One side that is named settles the other, unless its name is a mere letter or digit.
        if abs(ours - theirs) >= (2 if len(family[0][0]) == 1 else 1):
            sign = FIRST if ours > theirs else SECOND
            firsts, seconds = _OUTCOME_CODES.get(family[0][0], ((), ()))
            words |= dict.fromkeys(family[0] + firsts, sign)
            words |= dict.fromkeys(family[1] + seconds, -sign)
    return words


def _words_in(name: object) -> set[str]:
    """Parted by punctuation, by capitals, or by being a well-known name."""
    words = {word.lower() for word in _WORD.findall(narrowed(str(name))[:200])}
    if side := ITEMS.get(simplify(name)):
        family = next(family for family in _FAMILIES if family[0][0] == side.family)
        words.add(family[side.sign == SECOND][0])
    return words


def _side_in(words: set[str], family: tuple[tuple[str, ...], tuple[str, ...]]) -> int:
    return FIRST * (not words.isdisjoint(family[0])) + SECOND * (not words.isdisjoint(family[1]))
