"""The table of a round robin: a matrix with columns 1 to n, among ranks, ratings and totals."""

from typing import NamedTuple

from tfvs._common.labels import Built
from tfvs._input.cells import as_number, is_number
from tfvs._input.grid import Grid, Sheet, likely_table
from tfvs._input.layouts.matrix.numbers import is_marker
from tfvs._input.layouts.matrix.text import read_matrix
from tfvs._input.table import Table, as_text

_FEWEST_ITEMS = 3
_MOST_POINTS = 9  # More is a digit for each game, as in "10" and "01".


class Crosstable(NamedTuple):
    table: Table
    items: int
    points: range

    def roles(self) -> dict[int, str]:
        return {self.items: "items"} | dict.fromkeys(self.points, "points")

    def build(self) -> Built:
        labels = self.table.sample(self.items)
        rows = [["", *labels], *zip(labels, *map(self.table.sample, self.points), strict=True)]
        return read_matrix(Grid.of_values(lambda: rows), guessed=False)


def find(sheet: Sheet) -> Crosstable | None:
    """The empty diagonal shows that the rows are in the order of the columns' numbers."""
    table = likely_table(sheet)
    names = list(map(as_text, table.names))
    if "1" not in names or (start := names.index("1")) < 2:  # With one column before, it is plain.
        return None
    n = len(table.sample(start))
    points = range(start, start + n)
    numbered = names[start : start + n] == [str(i + 1) for i in range(n)]
    if n < _FEWEST_ITEMS or not numbered or table.height(n + 1) != n:
        return None
    for j, position in enumerate(points):
        cells = table.sample(position)
        if not is_marker(cells[j]) or not all(map(_is_points, cells)):
            return None
    items = next((i for i in range(start) if _are_names(table.sample(i))), None)
    return None if items is None else Crosstable(table, items, points)


def _is_points(cell: str) -> bool:
    number = as_number(cell)
    return is_marker(cell) if number is None else 0 <= number <= _MOST_POINTS


def _are_names(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) and all(cell and not is_number(cell) for cell in cells)
