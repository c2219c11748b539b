"""A grid is a list of results or a matrix; this decides which."""

from tfvs._build.labels import Built
from tfvs._build.layout import Choice
from tfvs.io._comparisons import find_header, guess_positions, read_comparisons
from tfvs.io._grid import Grid
from tfvs.io._matrix import looks_like_matrix, read_matrix


def read_grid(grid: Grid, choice: Choice, layout: str | None) -> Built:
    """`layout` is "matrix", "comparisons", or None to go by the content."""
    if layout is None:
        results = choice.keys or find_header(grid, choice) is not None or guess_positions(grid)
        layout = "matrix" if not results and looks_like_matrix(grid) else "comparisons"
    return read_matrix(grid) if layout == "matrix" else read_comparisons(grid, choice)
