"""Dataframes of pandas, Polars and Arrow: tables of results, and square matrices."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tfvs._common import bits
from tfvs._common.labels import Built, Labels, as_list, check_labels, show
from tfvs._input import matrix, table
from tfvs._input.alignment import align, is_numbering, may_be_a_list
from tfvs._input.columns import row_number
from tfvs._input.layout import Choice, is_header
from tfvs._input.totals import as_summable, skips_total
from tfvs.errors import InputError


class Frame:
    """Columns by position. narwhals refuses repeated names, which real pandas frames do have."""

    def __init__(self, source: Any) -> None:
        self._native = source
        if hasattr(source, "iloc") and hasattr(source, "columns"):
            self.names, self.length = source.columns.tolist(), len(source)
            return
        import narwhals

        if type(source).__name__ == "RecordBatch":
            source = sys.modules["pyarrow"].table(source)
        try:
            frame = narwhals.from_native(source)
            frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
        except narwhals.exceptions.DuplicateError as error:
            raise InputError(f"the dataframe repeats a column name: {error}") from error
        except TypeError as error:
            raise InputError(
                f"expected a dataframe of pandas, Polars or Arrow, not {type(source).__name__}"
            ) from error
        self._native, self.names, self.length = frame, frame.columns, len(frame)

    def column(self, position: int, limit: int | None = None) -> Any:
        """The library's own series, or a list of its first values."""
        if hasattr(self._native, "iloc"):
            series = self._native.iloc[:, position]
        else:
            series = self._native.get_column(self.names[position]).to_native()
        return series if limit is None else as_list(series[:limit], "a column")

    def row_labels(self) -> list[Any] | None:
        return self._native.index.tolist() if hasattr(self._native, "iloc") else None

    def cells(self, positions: Sequence[int]) -> NDArray[Any]:
        """These columns side by side, as Python objects if one type would change their values."""
        series = [self.column(position) for position in positions]
        arrays = [np.asarray(column) for column in series]
        if not arrays:
            return np.zeros((self.length, 0))
        if all(array.dtype.kind in "iuf" for array in arrays) or all(
            array.dtype.kind == "b" for array in arrays
        ):
            cells = np.stack(arrays).T
            if not matrix.may_be_rounded(cells):
                return cells
        lists = (as_list(column, "a column") for column in series)
        return np.stack([np.fromiter(values, object, self.length) for values in lists]).T


def from_dataframe(source: Any, choice: Choice, from_file: bool = False) -> Built:
    frame = Frame(source)
    if not choice.keys and _is_matrix(frame):
        return _from_square(frame, None)
    return table.from_named_columns(frame.names, frame.column, choice, row_number, from_file)


def from_square_frame(source: Any, labels: Any) -> Built:
    return _from_square(Frame(source), labels)


def _text_columns(frame: Frame) -> list[int]:
    """The columns whose first cells are text. One cell alone may be a marker on the diagonal."""
    return [
        position
        for position in range(len(frame.names))
        if all(isinstance(cell, str) for cell in frame.column(position, 2))
    ]


def _is_matrix(frame: Frame) -> bool:
    if frame.length == 0:
        return not frame.names
    spare = len(frame.names) - frame.length
    if is_header(frame.names):  # Items may have such names; then the rows have them too.
        return spare == 1 and len(_text_columns(frame)) == 1 and _rows_name_columns(frame)
    if spare == 0 and _has_bare_rows(frame) and not _text_columns(frame):
        return not may_be_a_list([frame.column(i, i + 1)[i] for i in range(min(frame.length, 4))])
    if spare in (0, 1):
        return len(_text_columns(frame)) <= spare
    # A cross-table that lacks a row or a column should be told so.
    return bool(set(frame.row_labels() or ()) & set(frame.names))


def _rows_name_columns(frame: Frame) -> bool:
    return set(map(str, frame.column(0, frame.length))) == set(map(str, frame.names[1:]))


def _has_bare_rows(frame: Frame) -> bool:
    """Whether the columns have names, and the rows only numbers."""
    down = frame.row_labels()
    return (down is None or is_numbering(down)) and not is_numbering(frame.names)


def _from_square(frame: Frame, labels: Any) -> Built:
    bits.check_size(frame.length)
    positions, down = list(range(len(frame.names))), frame.row_labels()
    if len(positions) == frame.length + 1 and (down is None or down == positions[:-1]):
        down = as_list(frame.column(positions.pop(_label_column(frame))), "labels")
    across = [frame.names[position] for position in positions]
    found, order = align(range(frame.length) if down is None else down, across)
    cells = frame.cells([positions[j] for j in order])
    if found and skips_total(found[-1], lambda: np.vectorize(as_summable)(cells)):
        found, cells = found[:-1], cells[:-1, :-1]
    if labels is None:
        return matrix.from_matrix(cells, found)
    wanted = check_labels(labels, len(found))
    if set(wanted) == set(found) or not is_numbering(found):
        order = _reorder(found, wanted)
        cells = cells[np.ix_(order, order)]
    return matrix.from_matrix(cells, wanted)


def _label_column(frame: Frame) -> int:
    """With no index of labels, a column holds them: one of text, or ids that match the names."""
    if text := _text_columns(frame):
        return text[0]
    if not isinstance(frame.names[0], str) or not _rows_name_columns(frame):
        raise InputError(
            f"the matrix is not square: its shape is {frame.length, len(frame.names)}, "
            "and no column holds the rows' labels"
        )
    return 0


def _reorder(found: Labels, wanted: Labels) -> list[int]:
    positions = {label: position for position, label in enumerate(found)}
    for label in wanted:
        if label not in positions:
            raise InputError(f"label {show(label)} is not among the dataframe's own labels")
    return [positions[label] for label in wanted]
