"""Who won each row, from a column of outcomes, which are names, words or numbers as a whole."""

import operator
import re
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tfvs._common.labels import is_missing, show
from tfvs._input import vocabulary
from tfvs._input.cells import is_number, parse_numbers, simplify, tidy
from tfvs._input.columns import Column, Place, interleaved
from tfvs._input.outcomes import (
    FIRST,
    MEANINGS,
    SECOND,
    TIE,
    UNKNOWN,
    UNPLAYED,
    code_key,
    is_verbal,
    meaning,
    own_points,
)
from tfvs._input.vocabulary import Heading
from tfvs.errors import InputError

Signs: TypeAlias = NDArray[np.int8]

_VICTORY = re.compile(r" (?:won|wins)\b")


class Told(NamedTuple):
    """Rows that could not be read are UNKNOWN. `doubt` says what was assumed, if anything."""

    signs: Signs
    doubt: str = ""


def read_outcomes(
    first: Column,
    second: Column,
    outcomes: Column,
    place: Place,
    heading: Heading | None = None,
    codes: Mapping[Any, str] | None = None,
) -> Told:
    """The caller's `codes` come first, and say who won whatever the column is called."""
    if codes:
        signs = coded_signs(outcomes, codes)
        rest, rows = signs == UNKNOWN, np.flatnonzero(signs == UNKNOWN)
        columns = first.select(rest), second.select(rest), outcomes.select(rest)
        signs[rest], doubt = read_outcomes(*columns, lambda row: place(rows[row]), heading)
        return Told(signs, doubt)
    told = _names_or_codes(first, second, outcomes, place, heading)
    if heading and heading.tells_loser and (decided := abs(told.signs) == FIRST).any():
        return Told(np.where(decided, -told.signs, told.signs), "each value is read as who lost")
    return told


def _names_or_codes(
    first: Column, second: Column, outcomes: Column, place: Place, heading: Heading | None
) -> Told:
    """Read the column as codes or as winners' names, whichever fits all of its rows.

    The choice is made for the whole column, since an item may be called "A", "D" or 1.
    """
    said = vocabulary.meanings(outcomes.values, heading)
    coded = Told(outcomes.spread(said.signs, np.int8), said.doubt)
    named = _signs_from_names(first, second, outcomes, coded.signs)
    if named is None:
        return coded
    faults = [np.count_nonzero(signs == UNKNOWN) for signs in (named, coded.signs)]
    if any(faults) or said.numbered:
        return Told(named) if faults[0] <= faults[1] else coded
    return Told(named) if _are_names(named, coded.signs, outcomes, place) else coded


def coded_signs(outcomes: Column, codes: Mapping[Any, str]) -> Signs:
    """UNKNOWN where the caller's codes do not list the outcome."""
    signs = {code_key(value): MEANINGS[word] for value, word in codes.items()}
    return outcomes.spread((signs.get(code_key(v), UNKNOWN) for v in outcomes.values), np.int8)


def unreadable(first: Column, second: Column, outcomes: Column, row: int) -> str:
    """Why the outcome in this row is refused."""
    hint = " (here A may be the first of A and B, or the away side)"
    return (
        f"cannot tell who won from {show(outcomes.at(row))}, between "
        f"{show(first.at(row))} and {show(second.at(row))}; expected the winner's name, "
        "left/right/tie, model_a/model_b, H/A/D, W/L/D, a score such as 2-1, or 1/0.5/0"
        + (hint if simplify(outcomes.at(row)) == "a" else "")
    )


def _fold(value: Hashable) -> Hashable:
    """One missing cell makes pandas write the id 7 as 7.0."""
    if not isinstance(value, str):
        return value
    text = tidy(value).casefold()
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


def _without_margins(outcomes: Column, items: set[Hashable]) -> Column:
    """With "Ash won by 5 wickets" cut down to the name."""

    def winner(value: Any) -> Any:
        if not isinstance(value, str) or not (victory := _VICTORY.search(value)):
            return value
        name = value[: victory.start()]
        return name if _fold(name) in items and _fold(value) not in items else value

    names = list(map(winner, outcomes.values))
    return outcomes if all(map(operator.is_, names, outcomes.values)) else outcomes.map(winner)


def _signs_from_names(
    first: Column, second: Column, outcomes: Column, coded: Signs
) -> Signs | None:
    """The column read as winners' names, or None if it names no item."""
    items = set(map(_fold, first.values + second.values))
    items.discard("")
    outcomes = _without_margins(outcomes, items)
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


def _are_names(named: Signs, coded: Signs, outcomes: Column, place: Place) -> bool:
    """Choose between two readings that both fit every row."""
    differ = named != coded
    if not differ.any():
        return True
    row = int(np.argmax(differ))
    value = outcomes.at(row)
    if isinstance(value, float) and not any(map(is_missing, outcomes.values)):
        return False  # Ids become floats only beside a missing value.
    if isinstance(value, str) and not tidy(value)[:1].isdigit():
        # Teams A and B, and a result A: a name, unless H or D show that the column holds codes.
        disputed = set(map(simplify, outcomes.select(differ).values))
        return not {"h", "d"} & (set(map(simplify, outcomes.values)) - disputed)
    raise InputError(
        f"{place(row)}: the outcome {show(value)} may be the winner's name or the first item's "
        "share of the point; write left/right/tie instead, or say which with codes= (--codes)"
    )


def points_of(ours: Column, theirs: Column) -> Column:
    """Both sides' cells, row by row. Among real scores, a "W" is worth no known number."""
    both = interleaved([ours, theirs])
    return both if any(map(is_number, both.values)) else both.map(own_points)


def signs_from_scores(ours: Column, theirs: Column, place: Place, semicolons: bool) -> Signs:
    both = points_of(ours, theirs)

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
