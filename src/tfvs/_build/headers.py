"""The column names that tables of results commonly use. All are in the form of `simplify`."""

from typing import NamedTuple

from tfvs._build.cells import simplify
from tfvs._build.outcomes import FIRST, SECOND


class Side(NamedTuple):
    """A name such as "away_team" says: of the family "home", the second side, with noun "team"."""

    family: str
    sign: int
    noun: str


# A family goes by the first word for its first side.
_FAMILIES = (
    (("left",), ("right",)),
    (("home",), ("away", "visitor", "visiting", "road")),
    (("white",), ("black",)),
    (("first",), ("second",)),
    (("1",), ("2",)),
    (("a",), ("b",)),
    (("x",), ("y",)),
    (("winner", "winning"), ("loser", "losing")),
)
_NAME_NOUNS = ("", "team", "player", "model", "item", "name", "teamname", "playername", "modelname")
_OTHER_NOUNS = ("system", "candidate", "option", "neutral", "id", "teamid", "playerid", "modelid")
_SCORE_NOUNS = ("score", "goals", "goal", "points", "pts", "teamscore", "teamgoal", "winnermodel")

# In order of preference.
OUTCOMES = ("ftr", "winner", "result1", "outcome", "result", "res", "verdict", "ft", "score")
COUNTS = ("count", "counts", "n", "weight", "wins", "freq", "frequency", "times")
TOTALS = ("total", "totals", "sum", "all", "grandtotal")
TIES = ("tie", "draw", "istie", "isdraw")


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


def side_words(first: object, second: object) -> dict[str, int]:
    """Outcomes that point at a column, such as "white" or "H", whichever of the two comes first."""
    names = simplify(first), simplify(second)
    words = {name: sign for name, sign in zip(names, (FIRST, SECOND), strict=True) if name}
    ours, theirs = ITEMS.get(names[0]), ITEMS.get(names[1])
    if ours and theirs and ours.family == theirs.family and ours.sign != theirs.sign:
        firsts, seconds = next(family for family in _FAMILIES if family[0][0] == ours.family)
        if ours.family == "home":
            firsts, seconds = (*firsts, "h"), (*seconds, "a")
        elif ours.family == "a":
            firsts, seconds = (*firsts, "modela"), (*seconds, "modelb")
        words |= dict.fromkeys(firsts, ours.sign) | dict.fromkeys(seconds, theirs.sign)
    return words
