"""Columns told by their values alone, where the header does not help."""

import itertools
import re
from collections.abc import Sequence

from tfvs._input.cells import as_number, is_blank, is_number, simplify
from tfvs._input.layouts.common import is_numeric
from tfvs._input.layouts.results.names import is_setting, may_be_items, may_hold_outcomes
from tfvs._input.options import key_for, spell
from tfvs._input.outcomes import FATES, FIRST, SECOND, TIE, clock_times, gist, meaning
from tfvs._input.sides import OPPONENTS, PLAIN_NOUNS, pairs_among, words_in
from tfvs._input.table import Table

MOST_COLUMNS = 40  # How far along a row values are compared.
FEW_OTHERS = 2  # Unused columns. A table of counts has hardly any.
_MOST_CODES = 5
_NUMERIC_CODES = {"-1", "0", "0.5", "1", "2"}
_DURATION = re.compile(r"\d+:[0-5]\d")
_WHEN = {"date", "day", "week", "month", "year", "round", "time", "trial", "session"}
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


def pair_named_by(table: Table, position: int) -> tuple[int, int] | None:
    """The two columns of ids, one of which a column such as "winner_id" repeats in most rows."""
    if "id" not in words_in(table.names[position]):
        return None
    for pair in pairs_among(table.names):
        if may_be_items(pair) and position not in pair[:2]:
            rows = list(zip(*map(table.sample, (*pair[:2], position)), strict=True))
            if 2 * sum(winner in (a, b) and a != b for a, b, winner in rows) > len(rows):
                return pair.first, pair.second
    return None


def telling_columns(table: Table, first: int, second: int) -> list[int]:
    """The columns that say who won, in words that could mean nothing else."""
    rows = list(zip(table.sample(first), table.sample(second), strict=True))
    found = []
    for position in set(range(min(len(table.names), MOST_COLUMNS))) - {first, second}:
        if is_setting(table.names[position]):
            continue
        cells = table.sample(position)
        if sum(map(bool, map(_DURATION.fullmatch, cells))) == len(cells) and ":0" in "".join(cells):
            continue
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


def named_outcomes(table: Table) -> list[int]:
    """The columns that are called a result, and mostly hold one."""

    def holds_results(cells: list[str]) -> bool:
        return 2 * sum(meaning(cell) in (FIRST, TIE, SECOND) for cell in cells) > len(cells)

    named = (i for i, name in enumerate(table.names[:MOST_COLUMNS]) if may_hold_outcomes(name))
    return [i for i in named if holds_results(table.sample(i))]


def advice(table: Table, items: tuple[int, int] | None = None) -> str:
    """The end of a refusal: the options that would probably work."""
    columns = [i for i in range(min(len(table.names), MOST_COLUMNS)) if any(table.sample(i))]
    numbers = [i for i in columns if is_numeric(table.sample(i))]
    for position in (i for i in columns if may_hold_outcomes(table.names[i])):
        if ids := pair_named_by(table, position):
            ours, theirs, winner = (key_for(table.names, i) for i in (*ids, position))
            return f"; try {spell(first=ours, second=theirs, outcome=winner)}"
    rivals = [items] if items else rival_columns(table)
    if len(rivals) > 2 and set(rivals) >= set(itertools.combinations(rivals[0] + rivals[1][1:], 2)):
        return _as_ballots()
    if not rivals and numbers and any(_is_one_side(table, i) for i in columns):
        return "; if a row holds one item's score in one contest, first pivot it to a row a contest"
    has_header = not is_numeric(list(map(str, table.names)))
    if not rivals and has_header and len(numbers) > 1 and not _may_be_ids(table, numbers):
        return (
            f"; if each item has a number from each judge, try {spell(format='scores')}, "
            "or 'ranks' where lower is better"
        )
    if not (rivals := rivals or rival_columns(table, numeric=True)):
        return _as_ballots() if len(columns) > 1 and not numbers else ""
    first, second = rivals[0]
    others = [i for i in columns if i not in rivals[0] and len(set(table.sample(i))) > 1]
    if OPPONENTS.intersection(words_in(table.names[first])):
        first, second = second, first
    others = [i for i in others if not is_setting(table.names[i])]
    others = [i for i in others if not _WHEN.issuperset(words_in(table.names[i]) or [""])]
    role, result = _likely_result(table, first, second, others, set(numbers))
    if role == "scores" and re.search("rank|place|time", simplify(table.names[result[0]])):
        result.reverse()  # Lower is better.
    # A first row that holds items or a number is no header, and columns go by their positions.
    items_below = table.sample(first) + table.sample(second)
    headless = any(table.names[i] in items_below for i in (first, second)) or any(
        is_number(table.names[i]) for i in result
    )
    ours, theirs, *keys = (
        i if headless else key_for(table.names, i) for i in (first, second, *result)
    )
    if role == "counts":
        options = spell(
            first=ours, second=theirs, outcome=ours, **dict(zip([role], keys, strict=False))
        )
        return f"; if the first item always wins, try {options}"
    return (
        f"; try {spell(first=ours, second=theirs, **{role: tuple(keys) if keys[1:] else keys[0]})}"
    )


def _as_ballots() -> str:
    return f"; if each row lists items, best first, try {spell(format='ballots')}"


def _is_one_side(table: Table, position: int) -> bool:
    """A column such as "team" or "model" in which items recur, and which has no rival."""
    cells = table.sample(position)
    return simplify(table.names[position]) in PLAIN_NOUNS and 4 * len(set(cells)) < 3 * len(cells)


def _may_be_ids(table: Table, numbers: list[int]) -> bool:
    """Whether the table starts with two columns of whole numbers that could be items."""
    whole = numbers[:2] == [0, 1] and all(map(str.isdecimal, table.sample(0) + table.sample(1)))
    return whole and len(numbers) <= 4 and are_rivals(table.sample(0), table.sample(1))


def _likely_result(
    table: Table, first: int, second: int, others: list[int], numbers: set[int]
) -> tuple[str, list[int]]:
    """An option, and its columns. With "counts", the first item wins, and there may be none."""
    named = [i for i in named_outcomes(table) if i in others and i not in numbers]
    if telling := named or telling_columns(table, first, second):
        return "outcome", telling[:1]
    numbers = numbers.intersection(others)
    if {first + 1, second + 1} <= numbers:
        return "scores", [first + 1, second + 1]
    later = sorted(i for i in numbers if i > max(first, second))
    # Two sides' scores are of one size, and each side leads in some rows.
    leads = {i: _rivalry(table.sample(i), table.sample(i + 1)) for i in later if i + 1 in numbers}
    if any(leads.values()) or (leads and len(later) == 2):
        at = max(leads, key=leads.__getitem__)
        return "scores", [at, at + 1]
    for position in reversed(others):
        values = set(table.sample(position)) - {""}
        words = sum(len(value) < 3 or meaning(value) in (FIRST, TIE, SECOND) for value in values)
        coded = values <= _NUMERIC_CODES if position in numbers else 2 * words >= len(values)
        if len(values) <= _MOST_CODES and coded:
            return "outcome", [position]
    if len(others) > FEW_OTHERS + 1:
        return "counts", []
    return "counts", [i for i in later if "-" not in "".join(table.sample(i))][-1:]


def _rivalry(ours: list[str], theirs: list[str]) -> int:
    rows = [(as_number(a) or 0, as_number(b) or 0) for a, b in zip(ours, theirs, strict=True)]
    return min(sum(1 for a, b in rows if a > b), sum(1 for a, b in rows if a < b))
