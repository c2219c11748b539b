"""Columns told by their values alone, where the header does not help."""

import itertools
from collections.abc import Sequence
from typing import Any

from tfvs._input.cells import is_blank, is_number, simplify
from tfvs._input.layouts.common import is_numeric
from tfvs._input.options import key_for, spell
from tfvs._input.outcomes import FATES, FIRST, SECOND, TIE, clock_times, gist, meaning
from tfvs._input.table import Table

MOST_COLUMNS = 40  # How far along a row values are compared.
_NO_NAMES = ("true", "false", "x", "yes", "no", "y", "n")


def is_result(first: str, second: str, outcome: str) -> bool:
    named = outcome.casefold() in (first.casefold(), second.casefold())
    return named or meaning(outcome) in (FIRST, TIE, SECOND)


def among_three(rows: Sequence[Sequence[str]]) -> tuple[int, int, int] | None:
    """Three columns need no header when two hold names and the third says who won."""
    for first, second, outcome in ((0, 1, 2), (0, 2, 1)):
        if 2 * sum(_fits(cells[first], cells[second], cells[outcome]) for cells in rows) > len(
            rows
        ):
            return first, second, outcome
    return None


def _fits(first: str, second: str, outcome: str) -> bool:
    if is_number(first) != is_number(second):
        return False  # A round or a date, and no opponent.
    if is_number(outcome) or simplify(outcome) in ("true", "false"):
        # It could as well be a row of a matrix, unless both of the others are names.
        cells = (first, second)
        if any(is_number(c) or is_blank(c) or simplify(c) in ("true", "false", "x") for c in cells):
            return False
    return not is_blank(outcome) and is_result(first, second, outcome)


def are_rivals(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """Whether two columns draw on one set of values, and hardly ever hold the same in a row."""
    rows = [(a, b) for a, b in zip(ours, theirs, strict=True) if a and b]
    shared = {a for a, _ in rows} & {b for _, b in rows}
    return bool(shared) and 10 * sum(a == b for a, b in rows) <= len(rows)


def rival_columns(table: Table, numeric: bool = False) -> list[tuple[int, int]]:
    """The pairs of columns that could be the items: of names, or else of numbers."""
    columns = [i for i in range(min(len(table.names), MOST_COLUMNS)) if any(table.sample(i))]
    columns = [i for i in columns if is_numeric(table.sample(i)) == numeric]
    if not numeric:
        columns = [i for i in columns if not all(map(_is_no_name, set(table.sample(i))))]
    pairs = itertools.combinations(columns, 2)
    return [(i, j) for i, j in pairs if are_rivals(table.sample(i), table.sample(j))]


def _is_no_name(cell: str) -> bool:
    return (
        is_blank(cell)
        or simplify(cell) in _NO_NAMES
        or (len(cell) > 1 and meaning(cell) in (FIRST, TIE, SECOND))
    )


def telling_columns(table: Table, first: int, second: int) -> list[int]:
    """The columns that say who won, in words that could mean nothing else."""
    rows = list(zip(table.sample(first), table.sample(second), strict=True))
    found = []
    for position in set(range(min(len(table.names), MOST_COLUMNS))) - {first, second}:
        cells = table.sample(position)
        clocks = clock_times(list(set(cells)))
        told = [
            not is_number(c) and c not in clocks and is_result(a, b, c) and gist(c) not in FATES
            for (a, b), c in zip(rows, cells, strict=True)
            if not is_blank(c)
        ]
        copy = cells in (table.sample(first), table.sample(second))
        if (
            len(set(cells)) > 1
            and 2 * len(told) > len(cells)
            and 10 * sum(told) >= 9 * len(told)
            and not copy
        ):
            found.append(position)
    return sorted(found)


def advice(table: Table, items: tuple[int, int] | None = None) -> str:
    """The end of a refusal: the options that would probably work."""
    rivals = [items] if items else rival_columns(table) or rival_columns(table, numeric=True)
    if not rivals:
        return ""
    first, second = rivals[0]
    keys = [
        key_for(table.names, i)
        for i in range(min(len(table.names), max(MOST_COLUMNS, first + 1, second + 1)))
    ]
    options: dict[str, Any] = {"first": keys[first], "second": keys[second]}
    others = [i for i in range(len(keys)) if i not in (first, second) and any(table.sample(i))]
    numbers = [i for i in others if is_numeric(table.sample(i)) and len(set(table.sample(i))) > 1]
    few = [i for i in others if 1 < len(set(table.sample(i))) <= 5]
    if telling := telling_columns(table, first, second):
        options["outcome"] = keys[telling[0]]
    elif {first + 1, second + 1} <= set(numbers):
        options["scores"] = keys[first + 1], keys[second + 1]
    elif after := [i for i in numbers if i > max(first, second) and i + 1 in numbers]:
        # Scores are numbers of one kind that differ in most rows.
        at = max(after, key=lambda i: sum(map(str.__ne__, table.sample(i), table.sample(i + 1))))
        options["scores"] = keys[at], keys[at + 1]
    elif few and not (
        few[-1] in numbers and set(table.sample(few[-1])) - {"", "0", "1", "2", "-1", "0.5"}
    ):
        options["outcome"] = keys[few[-1]]
    else:
        options["outcome"] = keys[first]
        if numbers and numbers[-1] > max(first, second):
            options["counts"] = keys[numbers[-1]]
        return f"; if the first item always wins, try {spell(**options)}"
    return f"; try {spell(**options)}"
