"""A number for each item from each judge: a rank if lower is better, a score if higher is."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from tfvs._common.labels import check_labels, is_missing, show, show_some
from tfvs._common.votes import Array
from tfvs._common.warnings import skip_rows, warn
from tfvs._input.cells import as_number, is_blank, simplify
from tfvs._input.columns import Column, Place, interleaved
from tfvs._input.grid import Grid, Sheet, likely_table
from tfvs._input.layouts.common import TOTALS, Fit, Read, among, note_twins, numbers_in
from tfvs._input.layouts.matrix.alignment import is_numbering
from tfvs._input.layouts.voters import ballot_reading, counts_column, is_about_voter, read_voters
from tfvs._input.options import Options, describe, spell
from tfvs._input.rankings import Entries, from_entries
from tfvs._input.sides import PLAIN_NOUNS, words_in
from tfvs._input.table import Table
from tfvs.errors import InputError

_ORDINAL = re.compile(r"(\d{1,6})(?:st|nd|rd|th)(?: (?:choice|place|preference))?", re.IGNORECASE)
# As papers print a score: in bold, with its error, or with a footnote.
_DECORATED = re.compile(
    r"[*_]*+(-?\d[\d.,]*+%?)[*_†]*+(?: ?(?:±|\+/-) ?[\d.,]++%?| \([\d.,]++\))?[*_]*+"
)
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}\b.*")
_PLACES = ("rank", "place", "position")
_SUMMARIES = (*TOTALS, *_PLACES, "average", "avg", "mean", "median", "overall")
# These are facts about an item, and no judge's view of it.
_FACTS = {"params", "parameters", "year", "date", "price", "cost"}
# These may be a judge, but seldom one for whom more is better.
_SELDOM_SCORES = {"loss", "losses", "lost", "draws", "games", "played", "error", "stderr", "std"}
_SELDOM_SCORES |= {"time", "latency", "tokens", "length", "size", "perplexity", "ppl", "wer"}
_HEADS = PLAIN_NOUNS | {"candidate", "system", "method", "voter", "judge"}  # Of a column of names.
_WIDEST = 200  # Columns of a table that is read as ranks without being asked.
_INDEXES = ("", "id", "index", "no", "unnamed0", "indexlevel0")


def _number(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    found = _ORDINAL.fullmatch(cell) or _DECORATED.fullmatch(cell)
    return found[1] if found else cell


def _holds_numbers(cells: list[str]) -> bool:
    """A stray word among numbers is then refused by its place."""
    filled = [cell for cell in cells if not is_blank(cell)]
    return 2 * sum(as_number(_number(cell)) is not None for cell in filled) > len(filled)


def _table_of(sheet: Sheet) -> Table:
    """The first row is no header if it holds numbers, unless they only count the columns."""
    table = likely_table(sheet)
    if not isinstance(sheet, Grid) or not _holds_numbers(table.names[1:]):
        return table
    named = not _holds_numbers(table.sample(0))
    years = all(re.fullmatch(r"(19|20)\d\d", name) for name in table.names[1:])
    headed = years or table.names[0] == "" or (named and simplify(table.names[0]) in _HEADS)
    return table if headed else sheet.headless(sheet.first_full_row)


def _split(table: Table, options: Options) -> tuple[list[int], list[int]]:
    """The columns of numbers, and those of other text."""
    counts, numbers, texts = counts_column(table, options), [], []
    for position, name in enumerate(table.names):
        cells = table.sample(position)
        is_index = simplify(name) in _INDEXES and any(table.names) and _holds_numbers(cells)
        if position == counts or is_index or (is_about_voter(name) and _is_id(cells, position)):
            continue
        if position == 0 and simplify(name) in _HEADS:  # Items may be numbered.
            texts.append(position)
        elif _holds_numbers(cells) or (name != "" and all(map(is_blank, cells))):
            numbers.append(position)
        elif any(cells):
            texts.append(position)
    return numbers, texts


def _is_id(cells: list[str], position: int) -> bool:
    return position == 0 or not _holds_numbers(cells) or len(set(cells)) == len(cells)


def fit(sheet: Sheet, options: Options) -> Fit:
    """Without being asked, only where all numbers could be ranks, and most judges count from 1."""
    table = likely_table(sheet)
    width = len(table.names)
    if not 3 <= width <= _WIDEST or _holds_numbers(list(map(str, table.names))):
        return Fit.NONE
    if any("0" in table.sample(i) for i in range(1, width)):  # As on a matrix's diagonal.
        return Fit.NONE
    columns = list(map(table.sample, _split(table, options)[0]))
    by_rows = len(columns) > 1 and _names_column(table, options) is not None
    judges = columns if by_rows else [list(row) for row in zip(*columns, strict=True)]
    strict = longest = 0
    for cells in judges:
        given = sorted(as_number(_number(cell)) or 0 for cell in cells if not is_blank(cell))
        if given and not set(given) <= set(range(1, len(cells) + 1)):
            return Fit.NONE
        if given == list(range(1, len(given) + 1)):
            strict, longest = strict + 1, max(longest, len(given))
    if strict < max(len(judges) / 2, 2) or longest < 3:
        return Fit.NONE
    return Fit.SHAPE if len(judges) == len(judges[0]) else Fit.VALUES


def _names_column(table: Table, options: Options) -> int | None:
    """The column that names each row's item, if the rows are not voters."""
    _, texts = _split(table, options)
    if any(is_about_voter(name) for name in table.names[:1]) or options.counts is not None:
        return None
    texts = [i for i in texts if not all(map(_DATE.fullmatch, filter(None, table.sample(i))))]
    unique = [
        i for i in texts if len({*filter(None, table.sample(i))}) == sum(map(bool, table.sample(i)))
    ]
    named = [i for i in texts if simplify(table.names[i]).removesuffix("name") in _HEADS]
    # One name that is repeated is a fault to point out; many are a remark on each voter.
    nearly = [i for i in texts if 4 * len(set(table.sample(i))) >= 3 * len(table.sample(i))]
    return next(iter(named or unique or nearly), None)


def read(sheet: Sheet, options: Options) -> Read:
    layout = "scores" if options.format == "scores" else "ranks"
    table = _table_of(sheet)
    numbers, _ = _split(table, options)
    at, index = _names_column(table, options), table.row_labels()
    if index is not None and (
        at is not None or is_numbering(index) or all(isinstance(i, int) for i in index)
    ):
        index = None
    by_rows = at is not None or index is not None
    aside = [
        i
        for i in numbers
        if simplify(table.names[i]) in _SUMMARIES
        or (by_rows and _FACTS.intersection(words_in(table.names[i])))
    ]
    if len(aside) == len(numbers):  # Then the one summary of the right kind is the only judge.
        aside = [i for i in aside if (simplify(table.names[i]) in _PLACES) == (layout == "scores")]
    if aside:
        warn(f"skipped {show_some([table.names[i] for i in aside])}, as no judge's {layout}")
        numbers = [i for i in numbers if i not in aside]
    if len(numbers) < 2 - by_rows:
        raise InputError(f"too few columns hold {layout}: {describe(table.names)}")
    names = [table.names[i] for i in numbers] if by_rows and layout == "scores" else []
    if odd := [name for name in names if _SELDOM_SCORES.intersection(words_in(name))]:
        warn(f"higher is read as better in {show_some(odd)}; drop or negate any where it is not")
    if options.format != layout:
        warn(f"rows are read as ranks, with 1 best; for points, give {spell(format='scores')}")
    if by_rows:
        return _items_in_rows(table, numbers, layout, options, at, index)
    return _items_in_columns(table, numbers, layout, options)


def _items_in_columns(table: Table, numbers: list[int], layout: str, options: Options) -> Read:
    columns, place, counts, roles = read_voters(table, numbers, options)
    names = [table.names[i] for i in numbers]
    # A form names each column by its question, and has the item in brackets.
    asked = [re.fullmatch(r"(.*)\[(.+)\]", str(name), re.DOTALL) for name in names]
    if all(asked) and len({match[1] for match in asked if match}) == 1:
        names = [match[2] for match in asked if match]
    labels = check_labels(names if any(name != "" for name in names) else range(len(names)))
    entries = _entries(_places(table, numbers, columns, place, layout))
    built = from_entries(labels, entries, counts, options.unranked, place)
    roles |= dict.fromkeys(numbers, f"an item's {layout}")
    reading = ballot_reading(layout, table, roles, built, entries, place, options)
    return Read(built, replace(reading, rows=len(counts[0])))


def _items_in_rows(
    table: Table, numbers: list[int], layout: str, options: Options, at: int | None, index: Any
) -> Read:
    columns, place = table.gather(numbers + ([] if at is None else [at]))
    names = Column(index, np.arange(len(index))) if at is None else columns.pop()
    idle = names.where(lambda name: is_missing(name) or simplify(name) in _SUMMARIES or name == "")
    skipped = skip_rows(idle, "that name no item", place)
    names, place = names.select(~idle), among(~idle, place)
    labels = [names.values[code] for code in names.codes]
    if len(set(labels)) < len(labels):
        row = next(row for row, label in enumerate(labels) if labels.index(label) < row)
        raise InputError(f"{place(row)}: {show(labels[row])} has a row already")
    note_twins(labels)
    entries = _entries(_places(table, numbers, [c.select(~idle) for c in columns], place, layout).T)

    def judge(column: int) -> str:
        return f"column {show(table.names[numbers[column]] or numbers[column])}"

    built = from_entries(
        tuple(labels), entries, (np.ones(len(numbers), np.int64), 1), options.unranked, judge
    )
    roles = ({} if at is None else {at: "items"}) | dict.fromkeys(numbers, f"a judge's {layout}")
    reading = ballot_reading(layout, table, roles, built, entries, judge, options)
    return Read(built, replace(reading, rows=len(idle), unused_rows=tuple(skipped)))


def _places(
    table: Table, numbers: list[int], columns: list[Column], place: Place, layout: str
) -> Array:
    """Each cell's place among all the table's numbers, best first; -1 where there is none."""
    cells = interleaved(columns).map(_number)

    def place_of(cell: int) -> str:
        row, column = divmod(cell, len(columns))
        return f"{place(row)}, column {show(table.names[numbers[column]] or numbers[column])}"

    values = numbers_in(cells, place_of, table.semicolons)
    for code, (cell, value) in enumerate(zip(cells.values, values, strict=True)):
        if isinstance(value, complex) or (value is None and not is_blank(cell)):
            raise InputError(f"{cells.first_place(code, place_of)}: {show(cell)} is not a number")
    order = sorted(set(values) - {None}, reverse=layout == "scores")
    if layout == "ranks" and order[:1] == [0]:
        warn("a rank of 0 is read as the best; leave the cell empty if it means unranked")
    places = {value: k for k, value in enumerate(order)}
    return cells.spread((places.get(value, -1) for value in values), np.int32).reshape(
        -1, len(columns)
    )


def _entries(places: Array) -> Entries:
    """From a row for each judge."""
    judges, items = np.nonzero(places >= 0)
    return Entries(judges, items, places[judges, items])
