"""A grid with one result a row: finding its header, and gathering its columns."""

import itertools
import operator
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from tfvs._common.bits import MAX_ITEMS
from tfvs._common.labels import Built, show
from tfvs._common.warnings import warn, warn_skipped
from tfvs._input import headers
from tfvs._input.cells import is_blank, is_number, simplify, tidy
from tfvs._input.columns import Column, Encoder
from tfvs._input.layout import (
    Choice,
    Layout,
    as_position,
    choose_layout,
    find_column,
    is_header,
    matching_columns,
)
from tfvs._input.outcomes import FIRST, SECOND, TIE, UNPLAYED, meaning
from tfvs._input.table import from_columns, noting_twins
from tfvs.errors import InputError
from tfvs.io._grid import TITLE_ROWS, Grid, Row, cell_at, trimmed

_BATCH = 1 << 12  # Rows held as text at a time.


def find_header(grid: Grid, choice: Choice) -> int | None:
    """The first row with the column names that the caller gave, or else with well-known ones."""
    named = [key for key in choice.keys if as_position(key) is None]
    for index, (_, cells) in enumerate(grid.head[:TITLE_ROWS]):
        if all(matching_columns(cells, key) for key in named) if named else is_header(cells):
            return index
    return None


def guess_positions(grid: Grid) -> Choice | None:
    """Three columns need no header when two hold names and the third says who won."""
    rows = [trimmed(cells) for _, cells in grid.head[_first_full_row(grid) :]]
    rows = [cells for cells in rows[1:] or rows if len(cells) > 1]
    if max(map(len, rows), default=0) != 3:
        return None
    for first, second, outcome in ((0, 1, 2), (0, 2, 1)):
        full = [cells for cells in rows if len(cells) == 3]
        fitting = sum(_fits(cells[first], cells[second], cells[outcome]) for cells in full)
        if 2 * fitting > len(full):
            return Choice(first, second, outcome)
    return None


def _fits(first: str, second: str, outcome: str) -> bool:
    if is_number(outcome) or simplify(outcome) in ("true", "false"):
        # It could as well be a row of a matrix, unless both of the others are names.
        cells = (first, second)
        if any(is_number(c) or is_blank(c) or simplify(c) in ("true", "false", "x") for c in cells):
            return False
    return not is_blank(outcome) and _is_result(first, second, outcome)


def _is_result(first: str, second: str, outcome: str) -> bool:
    named = outcome.casefold() in (first.casefold(), second.casefold())
    return named or meaning(outcome) in (FIRST, TIE, SECOND)


def _first_full_row(grid: Grid) -> int:
    """Rows of a title have fewer cells than those of the table, or more words."""
    rows = [cells for _, cells in grid.head]
    body = rows[len(rows) // 2 :]
    filled = min(sum(map(bool, cells)) for cells in body)
    needed = max(min(filled, 3), filled // 2, 2)  # A header may leave some columns unnamed.
    widest = max(len(trimmed(cells)) for cells in body)
    for index, cells in enumerate(rows[:TITLE_ROWS]):
        comment = cells[0].startswith("#") and len(trimmed(cells)) != widest
        if sum(map(bool, cells)) >= needed and not comment:
            return index
    return 0


def read_comparisons(grid: Grid, choice: Choice) -> Built:
    header = find_header(grid, choice)
    guessed = False
    if header is None:
        choice = choice if choice.keys else guess_positions(grid) or choice
        start = _first_full_row(grid)
        header = start if _is_unknown_header(grid, start, choice) else None
        guessed = header is not None
    if header is None:
        names = [""] * max(len(trimmed(cells)) for _, cells in grid.head[start:])
    else:
        names, start = grid.head[header][1], header + 1
        names = [""] * _has_row_names(names, grid.head[start:]) + names
    sample = [cells for _, cells in grid.head[start:]]
    layout = choose_layout(names, lambda i: [cell_at(cells, i) for cells in sample], choice)
    if not sample:
        raise InputError("there is a header, but no rows below it")
    _report_titles(grid, start if header is None else header, layout, headed=header is not None)
    if guessed:
        _report_guessed_header(grid, start - 1, names, layout)
    numbers = array("q")
    columns = _gather(_pick(grid, grid.rows(start), len(names), layout, numbers), layout)
    built = from_columns(
        names, layout, columns, lambda row: grid.place(numbers[row]), grid.semicolons
    )
    return noting_twins(built)


def _is_unknown_header(grid: Grid, index: int, choice: Choice) -> bool:
    """With columns given by position, whether this row names them or is a result itself."""
    number, cells = grid.head[index]
    if choice.first is None or any(as_position(key) is None for key in choice.keys):
        return True  # The search for the columns fails, and lists this row's names.
    width = max(len(row) for _, row in grid.head)
    first, second, *result = (find_column([None] * width, as_position(k)) for k in choice.keys)
    ours, theirs = cell_at(cells, first), cell_at(cells, second)
    below = {cell_at(row, i) for _, row in grid.head[index + 1 :] for i in (first, second)}
    if {ours, theirs} & (below - {""}):
        return False
    results = [cell_at(cells, i) for i in result if i != first]
    if len(results) == 2:
        return not any(map(is_number, results)) and any(results)
    if results:
        known = _is_result(ours, theirs, results[0]) or meaning(results[0]) == UNPLAYED
        return not known and not results[0][0].isdigit()
    if all(simplify(name) in headers.ITEMS and len(name) > 1 for name in (ours, theirs)):
        return True
    if below:
        warn(
            f"{grid.place(number)} is read as a result, though {show(ours)} and {show(theirs)} do "
            "not recur; if it is a header, give the columns by name"
        )
    return False


def _has_row_names(names: list[str], rows: list[Row]) -> bool:
    """R's write.table starts each row with a name of its own, which has no header."""
    longer = all(len(cells) == len(names) + 1 for _, cells in rows)
    unique = len({cells[0] for _, cells in rows}) == len(rows)
    return longer and unique and any(cells[-1] and cells[0].isdecimal() for _, cells in rows)


def _report_titles(grid: Grid, count: int, layout: Layout, *, headed: bool) -> None:
    """Rows above the table are titles, and pass unremarked unless they could be results."""
    items = {cell_at(cells, i) for _, cells in grid.head[count:] for i in layout.columns[:2]}
    doubtful = []
    for number, cells in grid.head[:count]:
        first, second, *result = (cell_at(cells, i) for i in layout.columns)
        decided = any(is_number(cell) or _is_result(first, second, cell) for cell in result)
        known = decided or first in items or second in items
        if first and second and (known or not (headed or cells[0].startswith("#"))):
            doubtful.append(number)
    if doubtful:
        warn_skipped("above the table", len(doubtful), grid.place(doubtful[0]))


def _report_guessed_header(grid: Grid, index: int, names: list[str], layout: Layout) -> None:
    """With no familiar name in it, the row may be a mistyped result."""
    if len(layout.result) == 1 and not any(headers.is_familiar(names[i]) for i in layout.columns):
        number, cells = grid.head[index]
        warn(f"{grid.place(number)} is taken for a header, as it holds no result: {show(cells)}")


def _pick(
    grid: Grid, rows: Iterator[Row], width: int, layout: Layout, numbers: "array[int]"
) -> Iterator[Sequence[str]]:
    """Each row's cells in the layout's columns. Notes the rows' numbers on the way."""
    wanted, pick = layout.columns, operator.itemgetter(*layout.columns)
    for number, cells in rows:
        if len(cells) > width and len(trimmed(cells)) > width:
            raise InputError(
                f"{grid.place(number)} has {len(trimmed(cells))} cells, but the table has {width} "
                "columns; put quotes around a name that holds the separator"
            )
        numbers.append(number)
        yield [cell_at(cells, i) for i in wanted] if len(cells) < width else pick(cells)


def _gather(rows: Iterator[Sequence[str]], layout: Layout) -> list[Column]:
    encoders = [Encoder() for _ in layout.columns]
    batches = []
    while batch := list(itertools.islice(rows, _BATCH)):
        cells = zip(encoders, zip(*batch, strict=True), strict=True)
        batches.append(np.stack([encoder(column) for encoder, column in cells]))
        # Refuse early, with room for names that differ only in their padding.
        if max(len(encoders[0]), len(encoders[1])) > 2 * MAX_ITEMS:
            raise InputError(f"there are too many items: the limit is {MAX_ITEMS:,}")
    codes = np.concatenate(batches, axis=1)
    return [Column(encoder.values, codes[i]).map(tidy) for i, encoder in enumerate(encoders)]
