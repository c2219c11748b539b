"""Dataframes of pandas, Polars, Arrow, Dask and Hugging Face."""

import json
import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from tfvs._common.labels import as_list, show
from tfvs._input.columns import Column, row_number
from tfvs._input.containers.nested import Path, dotted, follow, paths_in
from tfvs._input.outcomes import encode_outcomes
from tfvs._input.table import SAMPLE_ROWS, Gathered, Table, tidied
from tfvs.errors import InputError

_NESTED_TYPES = ("object", "struct", "list", "large_list", "fixed_size_list", "array")


class Frame(Table):
    """Columns by position, since real pandas frames repeat names, which narwhals refuses."""

    from_file = False

    def __init__(self, source: Any) -> None:
        super().__init__()
        self._native = _in_memory(source)
        self._is_pandas = hasattr(self._native, "iloc")
        self.library = type(self._native).__module__.partition(".")[0]
        if self._is_pandas:
            self.fields, self._types = self._native.columns.tolist(), list(self._native.dtypes)
        elif self.library == "pyarrow":
            self.fields, self._types = self._native.column_names, self._native.schema.types
        else:
            self.fields, self._types = self._native.columns, self._native.dtypes
        self.length = len(self._native)
        self._name(getattr(getattr(self._native, "schema", None), "metadata", None))

    def _name(self, metadata: Any) -> None:
        self._heads: dict[int, list[Any]] = {}
        self._classes = _class_labels(metadata)
        self._paths: list[Path] = [(position,) for position in range(len(self.fields))]
        nested = {kind for kind in set(self._types) if str(kind).lower().startswith(_NESTED_TYPES)}
        for position, kind in enumerate(self._types):
            if kind in nested:
                self._paths += [(position, *path) for path in paths_in(self.peek(position))]
        inner = self._paths[len(self.fields) :]
        self.names = [*self.fields, *(dotted((self.fields[at], *path)) for at, *path in inner)]

    def series(self, position: int) -> Any:
        """A whole column, in its own library."""
        if self._is_pandas:
            return self._pandas_columns[position]
        if self.library == "pyarrow":
            return self._native.column(position)
        return self._native.to_series(position)

    @cached_property
    def _pandas_columns(self) -> list[Any]:
        return [series for _, series in self._native.items()]

    def _first_cells(self, position: int) -> list[Any]:
        series = self.series(position)
        head = series.array[:SAMPLE_ROWS] if self._is_pandas else series[:SAMPLE_ROWS]
        return as_list(head, "a column")

    def peek(self, position: int) -> list[Any]:
        field, *path = self._paths[position]
        if field not in self._heads:
            self._heads[field] = self._first_cells(field)
        cells = self._heads[field]
        if path:
            return [follow(cell, tuple(path)) for cell in cells]
        classes = self._classes.get(self.fields[field])
        return cells if classes is None else list(map(classes.get, cells))

    def gather(self, positions: Sequence[int], items: int = 0) -> Gathered:
        return Gathered(list(map(self._column, positions)), row_number)

    def _column(self, position: int) -> Column:
        field, *path = self._paths[position]
        cells, what = self.series(field), f"column {show(self.names[position])}"
        if path:
            cells = [follow(cell, tuple(path)) for cell in as_list(cells, what)]
        column = encode_outcomes(cells, what)
        if not path and (classes := self._classes.get(self.fields[field])) is not None:
            column = column.map(classes.get)
        return tidied(column) if self.from_file else column

    def rows_again(self) -> tuple[list[Any], Iterator[list[Any]]]:
        columns = [as_list(self.series(i), "a column") for i in range(len(self.fields))]
        return self.fields, map(list, zip(*columns, strict=True))

    def height(self, most: int) -> int:
        return self.length

    def row_labels(self) -> list[Any] | None:
        return self._native.index.tolist() if self._is_pandas else None

    def index_names(self) -> list[Any]:
        return list(self._native.index.names) if self._is_pandas else []

    def frame(self) -> Any:
        return self._native


def _in_memory(source: Any) -> Any:
    """A pandas or Polars frame, or an Arrow table."""
    kind, library = type(source), type(source).__module__.partition(".")[0]
    if hasattr(kind, "columns") and hasattr(kind, "iloc"):
        return source.compute() if hasattr(kind, "compute") else source
    if library == "polars" and hasattr(kind, "columns"):
        return source.collect() if hasattr(kind, "collect") else source
    if library == "pyarrow" and hasattr(kind, "read_all"):
        return source.read_all()
    if library == "pyarrow" and hasattr(kind, "schema"):
        return sys.modules[library].table(source) if kind.__name__ == "RecordBatch" else source
    if hasattr(kind, "with_format") and hasattr(kind, "features"):
        return source.with_format("arrow")[:]
    import narwhals

    try:
        frame = narwhals.from_native(source)
    except TypeError as error:
        raise InputError(
            f"expected a dataframe of pandas, Polars or Arrow, not {kind.__name__}"
        ) from error
    frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    return frame.to_polars() if frame.implementation.is_polars() else frame.to_arrow()


def _class_labels(metadata: Any) -> dict[Any, dict[int, Any]]:
    """Hugging Face stores a class as a number, and the classes' names in the schema."""
    try:
        features = json.loads(metadata[b"huggingface"])["info"]["features"]
        return {
            name: dict(enumerate(map(str, feature["names"])))
            for name, feature in features.items()
            if isinstance(feature, dict) and feature.get("_type") == "ClassLabel"
        }
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        return {}
