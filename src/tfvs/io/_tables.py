"""A grid is a list of results or a matrix; this decides which."""

from tfvs._common.labels import Built
from tfvs._input.layout import Choice
from tfvs.io._comparisons import find_header, guess_positions, read_comparisons
from tfvs.io._grid import Grid
from tfvs.io._matrix import is_square_below, looks_like_matrix, read_matrix


def _is_matrix(grid: Grid) -> bool:
    header = find_header(grid, Choice())
    if header is not None:
        return is_square_below(grid, header) and looks_like_matrix(grid)
    return guess_positions(grid) is None and looks_like_matrix(grid)


def read_grid(grid: Grid, choice: Choice, layout: str | None) -> Built:
    """`layout` is "matrix", "comparisons", or None to go by the content."""
    if layout == "matrix" or (layout is None and not choice.keys and _is_matrix(grid)):
        return read_matrix(grid, guessed=layout is None)
    return read_comparisons(grid, choice)
