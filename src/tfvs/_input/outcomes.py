"""Who won each row: +1 for the first item, -1 for the second, 0 for a tie."""

import enum
import numbers
import re
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tfvs._common.labels import is_missing, show
from tfvs._input.cells import is_blank, narrowed, parse_numbers, simplify, tidy
from tfvs._input.columns import Column, Place, encode
from tfvs.errors import InputError

Signs: TypeAlias = NDArray[np.int8]

FIRST, TIE, SECOND, UNPLAYED, UNKNOWN = 1, 0, -1, 2, 3

_WORDS = {
    **dict.fromkeys(("left", "modela", "h", "home", "first", "true"), FIRST),
    **dict.fromkeys(("right", "modelb", "a", "away", "second", "false"), SECOND),
    **dict.fromkeys(("tie", "d", "draw"), TIE),
}
_SHARES = {1: FIRST, 0.5: TIE, 0: SECOND}
_EVALICA = {"X": "left", "Y": "right", "Draw": "tie"}
_DASH = r"[-:\u2010-\u2015\u2212]"
_POINTS = r"(1/2|\d{0,9}½|\d{1,9}(?:[.,]\d{1,9})?)"
_SCORE_LINE = re.compile(
    rf"{_POINTS} ?{_DASH} ?{_POINTS}(?: ?(\([^()]*\)|\*|a\.?e\.?t\.?|ot|awd\.?))?"
)
_UNPLAYED = re.compile(
    rf"[-?p_] ?{_DASH} ?[-?p_]|postponed|ppd\.?|cancell?ed|abandoned|unplayed|tb[ad]|vs?\.?"
)


def encode_outcomes(outcomes: Any, place: Place) -> Column:
    """evalica's `Winner.Draw` equals 0, a loss, so the members must not be merged with numbers."""
    column = encode(outcomes, "the outcomes", place)
    if isinstance(outcomes, list | tuple) or getattr(outcomes, "dtype", None) == np.dtype(object):
        numeric = any(isinstance(value, numbers.Number) for value in column.values)
        if numeric and len(set(map(type, outcomes))) > 1:
            return encode([_without_enum(value) for value in outcomes], "the outcomes", place)
    return column.map(_without_enum)


def _without_enum(value: Any) -> Any:
    if isinstance(value, enum.Enum) and type(value).__name__ == "Winner":
        return _EVALICA.get(value.name, value.name)
    return value


def meaning(value: Any, words: Mapping[str, int] = _WORDS) -> int:
    """What an outcome says without reference to the names in its row."""
    if not isinstance(value, str):
        if is_missing(value):
            return UNPLAYED
        is_number = isinstance(value, numbers.Number | np.bool_)
        return _SHARES.get(value, UNKNOWN) if is_number else UNKNOWN
    text = " ".join(narrowed(tidy(value)).lower().split())
    if is_blank(text) or _UNPLAYED.fullmatch(text):
        return UNPLAYED
    if re.fullmatch(r"tie ?\(.*\)", text):
        return TIE
    if re.fullmatch(r"[-+]?" + _POINTS + r"(e[-+]?\d{1,3})?", text):
        return _SHARES.get(_points(text), UNKNOWN)
    if score := _SCORE_LINE.fullmatch(text):
        ours, theirs = _points(score[1]), _points(score[2])
        # In "1-1 (4-2)" the brackets may hold a shoot-out or the half-time score.
        doubtful = ours == theirs and re.search(r"\d", score[3] or "")
        return UNKNOWN if doubtful else (ours > theirs) - (ours < theirs)
    return words.get(re.sub(r"[ _/.-]", "", text), UNKNOWN)


def _points(text: str) -> float:
    return float(text.replace("1/2", ".5").replace("½", ".5").replace(",", "."))


def is_verbal(value: Any) -> bool:
    """Whether an outcome says who won in words, so that the order of columns cannot matter."""
    return isinstance(value, str) and tidy(value)[:1].isalpha() and not _is_boolean(value)


def _is_boolean(value: Any) -> bool:
    return isinstance(value, bool | np.bool_) or str(value).strip().lower() in ("true", "false")


def signs_from_outcomes(
    first: Column, second: Column, outcomes: Column, place: Place, sides: Mapping[str, int]
) -> Signs:
    """Read the column as codes or as winners' names, whichever fits all of its rows.

    The choice is made for the whole column, since an item may be called "A", "D" or 1.
    `sides` holds the words that a table's header gives to its two sides.
    """
    words = _WORDS | dict(sides)
    words["a"] = _meaning_of_a(set(map(simplify, outcomes.values)), words, sides)
    coded: Signs = outcomes.spread((meaning(value, words) for value in outcomes.values), np.int8)
    named = _signs_from_names(first, second, outcomes, coded)
    if named is None:
        chosen = coded
    elif UNKNOWN in named or UNKNOWN in coded:
        chosen = min(named, coded, key=lambda signs: np.count_nonzero(signs == UNKNOWN))
    else:
        chosen = _settle(named, coded, outcomes, place)
    if UNKNOWN in chosen:
        row = int(np.argmax(chosen == UNKNOWN))
        raise InputError(
            f"{place(row)}: cannot tell who won from {show(outcomes.at(row))}, between "
            f"{show(first.at(row))} and {show(second.at(row))}; expected the winner's name, "
            "left/right/tie, model_a/model_b, H/A/D, a score such as 2-1, or 1/0.5/0"
            + _HINTS.get(simplify(outcomes.at(row)), "")
        )
    return chosen


_HINTS = {
    "2": " (arrays and series turn evalica.Winner members into bare numbers; use a list)",
    "a": " (here A may be the first of A and B, or the away side; write left or right)",
}


def _meaning_of_a(seen: set[str], words: Mapping[str, int], sides: Mapping[str, int]) -> int:
    """A is the first of A and B, or the away side. The header and the other outcomes tell."""
    if "b" in sides and "b" in seen:
        return UNKNOWN if "h" in seen else -sides["b"]
    if "h" in seen or "h" in sides:
        return -words["h"]
    if "b" in sides:
        return UNKNOWN if "d" in seen else -sides["b"]
    return UNKNOWN if "tie" in seen and "d" not in seen else SECOND


def signs_beside_winners(results: Column) -> Signs:
    """Where a column names the winner, a result matters only if it says that there was none."""

    def sign(value: Any) -> int:
        said = meaning(value)
        return said if said == TIE or (said == UNPLAYED and not is_blank(value)) else FIRST

    return results.spread(map(sign, results.values), np.int8)


def _fold(value: Hashable) -> Hashable:
    """One missing cell makes pandas write the id 7 as 7.0."""
    if not isinstance(value, str):
        return value
    text = tidy(value).casefold()
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


def _signs_from_names(
    first: Column, second: Column, outcomes: Column, coded: Signs
) -> Signs | None:
    """The column read as winners' names, or None if it names no item."""
    items = set(map(_fold, first.values + second.values))
    items.discard("")
    is_item = outcomes.where(
        lambda value: not isinstance(value, bool | np.bool_) and _fold(value) in items
    )
    if not is_item.any():
        return None
    # Words such as "tie" mix with names. Numbers do not: beside ids, 0 could mean anything.
    mixes = outcomes.where(is_verbal) | (coded == TIE) | (coded == UNPLAYED)
    signs = np.where(mixes & ~is_item, coded, UNKNOWN).astype(np.int8)
    for key in (_fold, lambda value: value):  # An exact match overrides one of another case.
        codes = {key(value): code for code, value in enumerate(outcomes.values)}
        winner, ours, theirs = (
            column.spread((codes.get(key(value), -1) for value in column.values), np.int32)
            for column in (outcomes, first, second)
        )
        signs[(winner == ours) & (winner != theirs)] = FIRST
        signs[(winner == theirs) & (winner != ours)] = SECOND
        if key is not _fold:
            signs[(winner == ours) & (winner == theirs)] = TIE  # Skipped later, with a warning.
    return signs


def _settle(named: Signs, coded: Signs, outcomes: Column, place: Place) -> Signs:
    """Choose between two readings that both fit every row."""
    differ = named != coded
    if not differ.any():
        return coded
    row = int(np.argmax(differ))
    value = outcomes.at(row)
    if isinstance(value, float) and not any(map(is_missing, outcomes.values)):
        return coded  # Ids become floats only beside a missing value.
    if isinstance(value, str) and not tidy(value)[:1].isdigit():
        # Teams A and B, and a result A: a name, unless H or D show that the column holds codes.
        disputed = set(map(simplify, outcomes.select(differ).values))
        return coded if {"h", "d"} & (set(map(simplify, outcomes.values)) - disputed) else named
    raise InputError(
        f"{place(row)}: the outcome {show(value)} may be the winner's name or the first item's "
        "share of the point; write left/right/tie instead"
    )


def signs_from_scores(ours: Column, theirs: Column, place: Place, semicolons: bool) -> Signs:
    both = Column(
        ours.values + theirs.values,
        np.stack([ours.codes, theirs.codes + len(ours.values)], axis=1).reshape(-1),
    )

    def place_of(code: int) -> str:
        return both.first_place(code, lambda cell: place(cell // 2))

    scores = parse_numbers(both.values, place_of, semicolons)
    for code, (cell, score) in enumerate(zip(both.values, scores, strict=True)):
        if isinstance(score, complex) or (score is None and meaning(cell) != UNPLAYED):
            raise InputError(f"{place_of(code)}: the score {show(cell)} is not a number")
    # Ranks stand in for the scores, so that any mix of number types compares exactly.
    ranks = {score: rank for rank, score in enumerate(sorted(set(scores) - {None}))}
    left, right = both.spread((ranks.get(score, -1) for score in scores), np.int32).reshape(-1, 2).T
    if (lone := (left < 0) != (right < 0)).any():
        raise InputError(f"{place(int(lone.argmax()))}: one of the two scores is missing")
    return np.where(left < 0, UNPLAYED, np.sign(left - right)).astype(np.int8)
