"""A table whose rows are objects, as in JSON and PGN. They are gone through afresh for each use."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from tfvs._input.containers.nested import Path, dotted, follow, paths_in
from tfvs._input.containers.text import Text
from tfvs._input.options import as_position, matching_columns
from tfvs._input.table import SAMPLE_ROWS, Gathered, Gatherer, Table
from tfvs.errors import InputError

Again: TypeAlias = Callable[[], Iterator[dict[str, Any]]]

_KEYED_RECORDS = 2000  # In a long file, only this many are searched for keys that no option names.
_MOST_FIELDS = 200_000


class Records(Table):
    def __init__(
        self,
        again: Again,
        wanted: Sequence[Any] = (),
        text: Text | None = None,
        index: list[Any] | None = None,
        unit: str = "record",
    ) -> None:
        """`wanted` are columns that the caller has named, which may first turn up late."""
        super().__init__()
        self._again, self._text, self._index, self._unit = again, text, index, unit
        records = again()
        self._head = list(itertools.islice(records, SAMPLE_ROWS))
        if not self._head:
            raise InputError(f"there are no {unit}s")
        enough = None if text is None or text.is_short else _KEYED_RECORDS
        self._name(_keys_of(itertools.islice(itertools.chain(self._head, records), enough)))
        named = [key for key in wanted if as_position(key) is None]
        if enough and not all(matching_columns(self.names, key) for key in named):
            self._name(_keys_of(again()))

    def _name(self, fields: list[str]) -> None:
        self.fields = fields
        self._paths: list[Path] = [(field,) for field in fields]
        inside: dict[str, list[Any]] = {}
        for record in self._head:
            for field, value in record.items():
                if isinstance(value, dict | list):
                    inside.setdefault(field, []).append(value)
        self._paths += [(key, *path) for key, cells in inside.items() for path in paths_in(cells)]
        self.names = list(map(dotted, self._paths))

    def place(self, row: int) -> str:
        return f"{self._unit} {row + 1}"

    def peek(self, position: int) -> list[Any]:
        return [follow(record, self._paths[position]) for record in self._head]

    def height(self, most: int) -> int:
        short = len(self._head) < SAMPLE_ROWS or most <= SAMPLE_ROWS
        return len(self._head) if short else sum(1 for _ in itertools.islice(self._again(), most))

    def series(self, position: int) -> Any:
        return [follow(record, self._paths[position]) for record in self._all]

    @cached_property
    def _all(self) -> list[dict[str, Any]]:
        """Only a matrix is wanted a column at a time."""
        return list(self._again())

    def gather(self, positions: Sequence[int], items: int = 0) -> Gathered:
        gatherer, paths = Gatherer(len(positions), items, self.place), self._paths
        if max(positions) < len(self.fields):
            keys = [self.fields[position] for position in positions]
            gatherer.add_rows(tuple(map(record.get, keys)) for record in self._again())
        else:
            gatherer.add_rows([follow(row, paths[i]) for i in positions] for row in self._again())
        return gatherer.finish()

    def rows_again(self) -> tuple[list[Any], Iterator[list[Any]]]:
        if self._text is not None:
            self._text.source.check_unchanged()
        keys = _keys_of(self._again())
        return keys, (list(map(record.get, keys)) for record in self._again())

    def row_labels(self) -> list[Any] | None:
        return self._index


def _keys_of(records: Iterator[dict[str, Any]]) -> list[str]:
    seen: dict[str, Any] = {}
    for record in records:
        seen |= record
        if len(seen) > _MOST_FIELDS:
            raise InputError(f"the records have more keys than the limit of {_MOST_FIELDS:,}")
    return list(seen)
