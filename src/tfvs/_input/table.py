"""Tables of results, from a dataframe or a file. Unlike bare lists, they may hold idle rows."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from tfvs._common.labels import Built, is_missing, show
from tfvs._common.warnings import warn
from tfvs._input import headers, outcomes
from tfvs._input.cells import narrowed, simplify, tidy
from tfvs._input.columns import Column, Flags, Place, encode
from tfvs._input.comparisons import by_majority
from tfvs._input.layout import SAMPLE_ROWS, Choice, Layout, choose_layout
from tfvs.errors import InputError


def from_named_columns(
    names: Sequence[Any],
    cells: Callable[[int, int | None], Any],
    choice: Choice,
    place: Place,
    from_file: bool = False,
) -> Built:
    """`cells(position, limit)` gives a column, or its first rows."""
    layout = choose_layout(names, lambda position: list(cells(position, SAMPLE_ROWS)), choice)
    columns = [
        encode(cells(i, None), f"column {show(names[i])}", place) for i in layout.columns[:2]
    ]
    columns += [outcomes.encode_outcomes(cells(i, None), place) for i in layout.result]
    if not from_file:
        return from_columns(names, layout, columns, place)
    return noting_twins(from_columns(names, layout, _tidied(columns), place))


def noting_twins(built: Built) -> Built:
    """Names that were typed two ways would silently split one item's results."""
    seen: dict[str, object] = {}
    for label in built.labels or ():
        twin = seen.setdefault(" ".join(narrowed(str(label)).casefold().split()).rstrip("."), label)
        if twin != label:
            warn(f"{show(twin)} and {show(label)} look alike, but are read as two items")
            break
    return built


def _tidied(columns: list[Column]) -> list[Column]:
    """In a file, padding is no part of a name, and 7 and "7" are one item."""
    texts = any(isinstance(cell, str) and cell for side in columns[:2] for cell in side.values)

    def clean(cell: Any) -> Any:
        if isinstance(cell, str):
            return tidy(cell)
        return str(cell) if texts and type(cell) is int else cell

    return [column.map(clean) for column in columns]


def from_columns(
    names: Sequence[Any],
    layout: Layout,
    columns: list[Column],
    place: Place,
    semicolons: bool = False,
) -> Built:
    """`columns` are those of `layout.columns`, in that order."""
    first, second = columns[:2]
    nameless = first.where(_is_empty), second.where(_is_empty)
    idle = nameless[0] & nameless[1]  # Totals, units and separators.
    for side, other_is_empty in ((first, nameless[1]), (second, nameless[0])):
        if other_is_empty.any():
            idle |= other_is_empty & side.where(lambda cell: simplify(cell) in headers.TOTALS)
    idle |= _repeats_header([names[i] for i in layout.columns], columns)
    signs = np.full(len(idle), outcomes.UNPLAYED, np.int8)
    rows = np.flatnonzero(~idle)
    active = [column.select(~idle) for column in columns] if idle.any() else columns
    signs[rows] = _signs(names, layout, active, lambda row: place(rows[row]), semicolons)
    lone = nameless[0] != nameless[1]
    if layout.result and (faulty := lone & (signs != outcomes.UNPLAYED)).any():
        raise InputError(
            f"{place(int(faulty.argmax()))}: there is a result, but an item is missing"
        )
    signs[lone] = outcomes.UNPLAYED
    if len(signs) and (signs == outcomes.UNPLAYED).all():
        raise InputError(f"none of the {len(signs):,} rows holds a result")
    return by_majority(first, second, signs, place)


def _is_empty(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else is_missing(cell)


def _repeats_header(names: list[Any], columns: list[Column]) -> Flags:
    """Joined files and printed pages repeat their header."""
    repeats = np.ones(len(columns[0].codes), bool)
    for name, column in zip(names, columns, strict=True):
        wanted = simplify(name)
        matches = (isinstance(cell, str) and simplify(cell) == wanted for cell in column.values)
        repeats &= column.spread(matches, bool) if wanted else False
        if not repeats.any():
            break
    return repeats


def _signs(
    names: Sequence[Any], layout: Layout, columns: list[Column], place: Place, semicolons: bool
) -> outcomes.Signs:
    first, second, *result = columns
    if len(result) == 2:
        return outcomes.signs_from_scores(result[0], result[1], place, semicolons)
    if not result or layout.result[0] == layout.first:
        return np.full(len(first.codes), outcomes.FIRST, np.int8)
    if layout.first_is_winner:
        return outcomes.signs_beside_winners(result[0])
    sides = headers.side_words(names[layout.first], names[layout.second])
    return outcomes.signs_from_outcomes(first, second, result[0], place, sides)
