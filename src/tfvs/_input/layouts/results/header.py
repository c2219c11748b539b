"""Where a table of results starts: below a title and a header, either of which may be absent."""

from dataclasses import replace
from typing import NamedTuple

from tfvs._common.labels import show
from tfvs._common.warnings import Skipped, warn, warn_skipped
from tfvs._input.cells import is_number, simplify
from tfvs._input.grid import Grid, GridTable, Sheet, cell_at, likely_table, tables_of, trimmed
from tfvs._input.layouts.results import guess
from tfvs._input.layouts.results.names import (
    NOUNS,
    has_usual_names,
    is_aside,
    is_familiar,
    names_a_result,
)
from tfvs._input.layouts.results.roles import Roles
from tfvs._input.options import Options, as_position, find_column, matching_columns
from tfvs._input.outcomes import FATES, UNPLAYED, meaning
from tfvs._input.sides import orientation, pairs_among
from tfvs._input.table import Table

_FEW_NAMES = 3  # So few may by chance all be on one side.


class Found(NamedTuple):
    table: Table
    options: Options  # The caller's, and any columns that were told by their values.
    doubtful_header: bool = False


def find_header(sheet: Sheet, options: Options) -> Table | None:
    """Below the first row with the names that the caller gave, or else with telling ones."""
    named = [key for key in options.columns if as_position(key) is None]
    if named:
        found = (t for t in tables_of(sheet) if all(matching_columns(t.names, k) for k in named))
        return next(found, None)
    usual = next((table for table in tables_of(sheet) if has_usual_names(table.names)), None)
    return usual or next(filter(_is_headed, tables_of(sheet)), None)


def _is_headed(table: Table) -> bool:
    """A row such as "Team 1, Team 2, Home win" is no header if its names recur as items."""
    if not names_a_result(table.names):
        return False
    if not isinstance(table, GridTable):
        return True
    rows = [cells for _, cells in table.grid.head[table.start :] if cells != table.names]
    if rows and 2 * sum(map(bool, table.names)) < sum(map(bool, rows[len(rows) // 2])):
        return False  # A title.
    return not any(is_number(name) and name not in "01" for name in table.names[1:]) and not any(
        {table.names[pair.first], table.names[pair.second]}
        & {cell_at(cells, i) for cells in rows for i in pair[:2]}
        for pair in pairs_among(table.names)
    )


def has_three_columns(sheet: Sheet) -> tuple[int, int, int] | None:
    """The positions of the items and the outcome, in a table that has nothing else."""
    if isinstance(sheet, Grid):
        rows = [trimmed(cells) for _, cells in sheet.head[sheet.first_full_row :]]
        rows = [cells for cells in rows[1:] or rows if len(cells) > 1]
    elif len(sheet.names) == 3:
        rows = [trimmed(list(cells)) for cells in zip(*map(sheet.sample, range(3)), strict=True)]
    else:
        return None
    if max(map(len, rows), default=0) != 3:
        return None
    return guess.among_three([cells for cells in rows if len(cells) == 3])


def find_table(sheet: Sheet, options: Options) -> Found:
    table = find_header(sheet, options)
    if table is not None and (options.first is not None or pairs_among(table.names)):
        return Found(table, options)
    if options.first is None and not options.result:
        likely = table or likely_table(sheet)
        if columns := has_three_columns(sheet):
            _check_three(likely, *columns)
        if columns := columns or _by_values(likely):
            options = replace(options, first=columns[0], second=columns[1], outcomes=columns[2:])
    if table is not None or isinstance(sheet, Table):
        return Found(table or likely_table(sheet), options)
    start = sheet.first_full_row
    if _is_unknown_header(sheet, start, options):
        return Found(sheet.below(start), options, doubtful_header=True)
    return Found(sheet.headless(start), options)


def _check_three(table: Table, first: int, second: int, outcome: int) -> None:
    """Three such columns may as well hold a user, an item and a rating, or a forecast."""
    if max(first, second, outcome) < len(table.names):
        if is_aside(name := table.names[outcome]):
            warn(f"by its values, {show(name)} is taken for the result")
        ours, theirs = table.sample(first), table.sample(second)
        if len(set(ours)) > _FEW_NAMES and set(ours).isdisjoint(theirs):
            warn(f"columns {first} and {second} are read as the items, though they share no name")


def _by_values(table: Table) -> tuple[int, int, int] | None:
    """The one pair of rival columns, and the one column that tells who won, in a wider table."""
    if len(rivals := guess.rival_columns(table)) != 1 or pairs_among(table.names):
        return None
    if len(telling := guess.telling_columns(table, *rivals[0])) != 1:
        return None
    if set(guess.named_outcomes(table)) - {*rivals[0], *telling}:
        return None  # The header points elsewhere.
    first, second = rivals[0]
    warn(
        f"no column has a known name, so by their values the items are taken from columns {first} "
        f"and {second}, and the result from column {telling[0]}"
    )
    return first, second, telling[0]


def _is_unknown_header(grid: Grid, index: int, options: Options) -> bool:
    """With columns given by position, whether this row names them or is a result itself."""
    number, cells = grid.head[index]
    if options.first is None or any(as_position(key) is None for key in options.columns):
        return True  # The search for the columns fails, and lists this row's names.
    width = max(len(row) for _, row in grid.head)
    first, second, *rest = (find_column([None] * width, as_position(k)) for k in options.columns)
    ours, theirs = cell_at(cells, first), cell_at(cells, second)
    below = {cell_at(row, i) for _, row in grid.head[index + 1 :] for i in (first, second)}
    if {ours, theirs} & (below - {""}):
        return False
    if options.counts is not None or options.scores or options.wins:
        numbers = [cell_at(cells, i) for i in rest[len(options.outcomes) :]]
        return not any(map(is_number, numbers)) and any(numbers)
    sided = len(ours) > 1 and any(set(p.stem) <= NOUNS for p in pairs_among([ours, theirs]))
    if results := [cell_at(cells, i) for i in rest if i != first]:
        word = simplify(results[0])
        if sided and word in FATES and all(is_number(row[-1]) for _, row in grid.head[index + 1 :]):
            return index + 1 < len(grid.head)  # A flag's name, as in "team, opponent, lost".
        known = guess.is_result(ours, theirs, results[0]) or meaning(results[0]) == UNPLAYED
        coded = word in map(simplify, options.codes)
        return not known and not coded and not results[0].lstrip("-")[0].isdigit()
    if sided:
        return True
    if below:
        warn(
            f"{grid.place(number)} is read as a result, though {show(ours)} and {show(theirs)} do "
            "not recur; if it is a header, give the columns by name"
        )
    return False


def report_start(found: Found, roles: Roles) -> list[Skipped]:
    """Rows above the table are titles, and pass unremarked unless they could be results."""
    if not isinstance(table := found.table, GridTable):
        return []
    grid, headed = table.grid, table.header is not None
    above = grid.head[: table.start - headed]
    items = {*table.sample(roles.first), *table.sample(roles.second)}
    doubtful = []
    for number, cells in above:
        first, second = cell_at(cells, roles.first), cell_at(cells, roles.second)
        result = [cell_at(cells, i) for i in roles.result]
        decided = any(is_number(cell) or guess.is_result(first, second, cell) for cell in result)
        known = decided or first in items or second in items
        if first and second and (known or not (headed or cells[0].startswith("#"))):
            doubtful.append(number)
    if doubtful:
        warn_skipped("above the table", len(doubtful), grid.place(doubtful[0]))
    names = [table.names[i] for i in (roles.first, roles.second, *roles.result)]
    # With no familiar name in it, the row may be a mistyped result.
    familiar = any(map(is_familiar, names)) or "team" in orientation(*names[:2])
    if found.doubtful_header and len(roles.outcomes) == 1 and not familiar:
        number, cells = grid.head[table.start - 1]
        warn(f"{grid.place(number)} is taken for a header, as it holds no result: {show(cells)}")
    return [("above the table", len(above), grid.place(above[0][0]))] if above else []
