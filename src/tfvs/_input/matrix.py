"""Square matrices, dense or sparse: i beats j when cell (i, j) exceeds cell (j, i)."""

import numbers
import os
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from tfvs._backend.protocol import Backend
from tfvs._common import bits
from tfvs._common.bits import Rows
from tfvs._common.labels import Built, Labels, check_labels, is_missing, show, show_pair
from tfvs._common.votes import MatrixVotes, PairVotes, Votes
from tfvs._input.tally import rows_from_pairs
from tfvs.errors import InputError

EXACT_FLOATS = 2**53  # Integers from here on may change when they become floats.
_USE_ARCS = "; for a list of (winner, loser) pairs, use Tournament.from_arcs"


def from_matrix(matrix: Any, labels: Any, backend: Backend | None = None) -> Built:
    """A backend, if given, packs most plain arrays faster than NumPy does."""
    sparse = hasattr(matrix, "tocsr")
    if not sparse and type(matrix) is not np.ndarray:
        matrix = _as_array(matrix)
    shape = matrix.shape
    if len(shape) != 2 or shape[0] != shape[1]:
        pairs = len(shape) == 2 and shape[1] == 2
        raise InputError(
            f"the matrix is not square: its shape is {shape}" + (_USE_ARCS if pairs else "")
        )
    bits.check_size(shape[0])
    if labels is not None:
        labels = check_labels(labels, shape[0])
    if sparse:
        return _from_sparse(matrix, labels)
    if backend and type(matrix) is np.ndarray and (beats := _beats_at_once(matrix)) is not None:
        votes = None if matrix.dtype.kind == "b" else MatrixVotes(shape[0], 1, matrix.copy())
        return Built(backend.pack(beats), labels, None, votes)
    return _from_dense(matrix, labels)


def _beats_at_once(matrix: NDArray[Any]) -> NDArray[np.bool_] | None:
    """None where the matrix has gaps, or is too large to copy at a byte a pair."""
    kind, small = matrix.dtype.kind, len(matrix) <= bits.TILE
    if kind == "b":
        return np.ascontiguousarray(matrix) if small or matrix.flags.c_contiguous else None
    if small and (kind in "iu" or (kind == "f" and not np.isnan(matrix).any())):
        beats: NDArray[np.bool_] = np.greater(matrix, matrix.T, order="C")
        return beats
    return None


def _as_array(matrix: Any) -> NDArray[Any]:
    if isinstance(matrix, np.ndarray):
        return matrix if hasattr(matrix, "mask") else np.asarray(matrix)
    try:
        array = np.asarray(matrix)
    except ValueError:
        _refuse_ragged(matrix)
    if array.ndim == 0:
        raise InputError(
            f"expected a square matrix, not {type(matrix).__name__} {show(matrix)}"
            + ("; tfvs.read reads files" if isinstance(matrix, str | os.PathLike) else "")
        )
    if array.shape == (0,):
        return array.reshape(0, 0)
    # NumPy gives mixed cells one type, which can round large integers or turn numbers into text.
    return np.array(matrix, object) if may_be_rounded(array) or array.dtype.kind in "US" else array


def may_be_rounded(array: NDArray[Any]) -> bool:
    return array.dtype.kind == "f" and bool((np.abs(array) >= np.float64(EXACT_FLOATS)).any())


def _refuse_ragged(matrix: Any) -> NoReturn:
    for i, row in enumerate(matrix):
        if not hasattr(row, "__len__") or len(row) != len(matrix):
            raise InputError(
                f"the matrix is not square: it has {len(matrix)} rows, and row {i} is {show(row)}"
            )
    raise InputError("each cell of the matrix must be one number")


def _from_dense(matrix: NDArray[Any], labels: Labels | None) -> Built:
    values, mask = np.asarray(matrix), getattr(matrix, "mask", None)
    if mask is not None:
        mask = np.broadcast_to(mask, values.shape)
    if values.dtype.kind == "O":
        values, mask = _check_objects(values, mask, labels)
    elif values.dtype.kind not in "biuf":
        raise InputError(f"the matrix must hold numbers or booleans, not {values.dtype}")

    def missing(down: slice, across: slice) -> NDArray[np.bool_]:
        cells = values[down, across]
        gaps = np.isnan(cells) if cells.dtype.kind == "f" else np.zeros(cells.shape, bool)
        return gaps if mask is None else gaps | mask[down, across]

    def tile(down: slice, across: slice) -> NDArray[np.bool_]:
        cells = values[down, across]
        beats = cells if cells.dtype.kind == "b" else cells > values[across, down].T
        if (mask is None and cells.dtype.kind != "f") or not (gaps := missing(down, across)).any():
            return beats
        if (lone := np.argwhere(gaps & ~missing(across, down).T)).size:
            _refuse_one_sided(labels, down.start + lone[0, 0], across.start + lone[0, 1])
        return beats & ~gaps

    rows = bits.rows_from_tiles(len(values), tile)
    if values.dtype.kind == "b":
        return Built(rows, labels)

    def votes_of(down: slice) -> NDArray[Any]:
        cells = np.where(missing(down, slice(None)), 0, values[down])
        np.fill_diagonal(cells[:, down], 0)
        return cells

    return Built(rows, labels, votes=_copy_votes(rows, votes_of))


def _copy_votes(rows: Rows, votes_of: Callable[[slice], NDArray[Any]]) -> Votes | None:
    """The cells in the narrowest type that holds them; None if they say no more than the arcs."""
    n = len(rows)
    spans = bits.bands(n)
    if all(np.array_equal(votes_of(span), bits.unpack(rows[span], n)) for span in spans):
        return None
    cells = np.empty((n, n), np.result_type(*{_narrowest(votes_of(span)) for span in spans}))
    for span in spans:
        cells[span] = votes_of(span)
    return MatrixVotes(n, 1, cells)


def _narrowest(cells: NDArray[Any]) -> np.dtype[Any]:
    if cells.dtype.kind == "O":
        return cells.dtype
    low, high = cells.min().item(), cells.max().item()
    if not -(2**31) <= low <= high < 2**31 or (cells.dtype.kind == "f" and (cells % 1).any()):
        return cells.dtype
    return np.result_type(np.min_scalar_type(int(low)), np.min_scalar_type(int(high)))


def _check_objects(
    cells: NDArray[Any], mask: NDArray[np.bool_] | None, labels: Labels | None
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Python numbers, which compare exactly whatever their types, and where cells are missing."""
    gaps = np.frompyfunc(_is_gap, 1, 1)(cells).astype(bool) | np.eye(len(cells), dtype=bool)
    if mask is not None:
        gaps |= mask
    values = np.frompyfunc(_as_python, 1, 1)(np.where(gaps, False, cells))
    kinds = set(map(type, values.flat))
    if bad := {kind for kind in kinds if kind is complex or not issubclass(kind, numbers.Number)}:
        (i, j), cell = next(entry for entry in np.ndenumerate(values) if type(entry[1]) in bad)
        row, column = show_pair(labels, i, j)
        raise InputError(
            f"the cell in row {row}, column {column} is not a number: {show(cell)}"
            + (_USE_ARCS if len(cells) == 2 else "")
        )
    return (values.astype(bool) if kinds == {bool} else values), gaps


def _is_gap(cell: Any) -> bool:
    return is_missing(cell) or (hasattr(cell, "is_nan") and cell.is_nan())  # Decimal


def _as_python(cell: Any) -> Any:
    return cell.item() if isinstance(cell, np.generic) else cell


def _from_sparse(matrix: Any, labels: Labels | None) -> Built:
    """Cells that are not stored are zero, as everywhere in SciPy."""
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"the matrix must hold numbers or booleans, not {matrix.dtype}")
    cells = matrix.tocoo(copy=True)
    if cells.dtype.kind in "iu" and cells.dtype.itemsize < 8:
        cells.data = cells.data.astype(np.int64)  # Repeated entries add up, and must not wrap.
    cells = cells.tocsr()
    if cells.dtype.kind == "f":
        gaps = cells.copy()
        gaps.data = np.isnan(cells.data)
        down, across = (gaps > gaps.T).nonzero()
        if down.size:
            _refuse_one_sided(labels, down[0], across[0])
    n = cells.shape[0]
    if cells.dtype.kind == "b":
        rows = bits.rows_from_arcs(n, *cells.nonzero())
        bits.clear_diagonal(rows)
        return Built(rows, labels)
    cells.sum_duplicates()  # This also sorts each row.
    cells = cells.tocoo()
    kept = (cells.row != cells.col) & (cells.data == cells.data)
    keys = cells.row[kept].astype(np.int64) * n + cells.col[kept]
    votes = PairVotes(n, 1, keys, cells.data[kept])
    return Built(rows_from_pairs(votes), labels, votes=votes)


def _refuse_one_sided(labels: Labels | None, i: int, j: int) -> NoReturn:
    a, b = show_pair(labels, i, j)
    raise InputError(
        f"the cell for {a} against {b} is missing, but the one for {b} against {a} is not; "
        "fill in both (0 for no wins) or neither"
    )
