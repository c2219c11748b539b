"""Columns as small integers, so that Python looks at each distinct value only once."""

import itertools
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tfvs._build.labels import as_list, first_unhashable, show
from tfvs.errors import InputError

Codes: TypeAlias = NDArray[np.signedinteger[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Place: TypeAlias = Callable[[int], str]  # Names a row for a message: "row 3", "line 5".

FEW_ROWS = 2000  # Below this, a dataframe library costs more to call than it saves.


class Column(NamedTuple):
    """Row r holds `values[codes[r]]`."""

    values: list[Any]
    codes: Codes

    def at(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def spread(self, results: Iterable[Any], dtype: Any) -> NDArray[Any]:
        """Turn one result for each distinct value into one for each row."""
        return np.fromiter(results, dtype, len(self.values))[self.codes]

    def where(self, test: Callable[[Any], bool]) -> Flags:
        return self.spread(map(test, self.values), bool)

    def first_place(self, code: int, place: Place) -> str:
        return place(int(np.argmax(self.codes == code)))

    def select(self, rows: Flags) -> "Column":
        """Only these rows, and only the values that they hold."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        return Column(list(itertools.compress(self.values, used)), (np.cumsum(used) - 1)[codes])

    def map(self, change: Callable[[Any], Any]) -> "Column":
        changed = encode([change(value) for value in self.values], "values")
        return Column(changed.values, changed.codes[self.codes])


class Encoder:
    """Numbers values in order of first appearance, over any number of batches."""

    def __init__(self) -> None:
        self._codes: dict[Any, int] = defaultdict(itertools.count().__next__)

    def __call__(self, values: Sequence[Any]) -> Codes:
        return np.fromiter(map(self._codes.__getitem__, values), np.int32, len(values))

    def __len__(self) -> int:
        return len(self._codes)

    @property
    def values(self) -> list[Any]:
        return list(self._codes)


def row_number(row: int) -> str:
    return f"row {row}"


def encode(source: Any, what: str, place: Place = row_number) -> Column:
    """Encode a list, an array, or a series of pandas, Polars or Arrow."""
    if (column := _encode_series(source)) is not None:
        return column
    values, encoder = as_list(source, what), Encoder()
    try:
        codes = encoder(values)
    except TypeError:
        row = first_unhashable(values)
        raise InputError(f"{place(row)}: {show(values[row])} in {what} is not hashable") from None
    return Column(encoder.values, codes)


def _encode_series(source: Any) -> Column | None:
    """Let a series' own library number its text, which spares a Python string for each row."""
    library = type(source).__module__.partition(".")[0]
    if library not in ("pandas", "polars", "pyarrow") or len(source) < FEW_ROWS:
        return None
    if hasattr(source, "factorize") and source.dtype != object:
        codes, distinct = source.factorize(use_na_sentinel=False)
        return Column(distinct.tolist(), codes)
    if library == "pyarrow" and hasattr(source, "dictionary_encode"):
        array = source.combine_chunks() if hasattr(source, "chunks") else source
        if str(array.type) in ("string", "large_string"):
            array = array.dictionary_encode(null_encoding="encode")
            return Column(array.dictionary.to_pylist(), array.indices.to_numpy())
    if library == "polars":
        polars = sys.modules["polars"]
        if getattr(source, "dtype", None) in (polars.String, polars.Categorical, polars.Enum):
            text = source.cast(polars.String)
            distinct = text.drop_nulls().unique(maintain_order=True).to_list()
            codes = text.cast(polars.Enum(distinct)).to_physical().cast(polars.Int32)
            values = [*distinct, None] if text.has_nulls() else distinct
            return Column(values, codes.fill_null(len(distinct)).to_numpy())
    return None
