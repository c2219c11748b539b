"""JSON and JSON Lines, whatever the file is called."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from tfvs._common.labels import Built, show
from tfvs._input.layout import Choice, is_header
from tfvs._input.table import from_named_columns
from tfvs.errors import InputError
from tfvs.io import _grid
from tfvs.io._tables import read_grid

MAX_NESTING = 100

_LABEL_KEYS = ("labels", "items", "names", "teams", "players", "models", "candidates")
_START = re.compile(r'\s*(?:\{\s*["}]|\[(?!\d+,\]\s)\s*(?:[\[\]{"\d-]|null|true|false))')
_SPACE = re.compile(r"\s*")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def looks_like_json(text: str) -> bool:
    return bool(_START.match(text))


def parse_values(text: str) -> list[Any]:
    """The values that follow each other in the text: one for JSON, one a line for JSON Lines."""
    _check_nesting(text)
    decoder, values, position = json.JSONDecoder(object_pairs_hook=_as_object), [], 0
    try:
        while (space := _SPACE.match(text, position)) and space.end() < len(text):
            value, position = decoder.raw_decode(text, space.end())
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}"
        ) from None
    except ValueError as error:  # A repeated key, or an integer of thousands of digits.
        line = text.count("\n", 0, position + 1) + 1
        raise InputError(f"in the JSON value from line {line}: {error}") from None
    return values


def _as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {show(key)} is repeated")
    return fields


def _check_nesting(text: str) -> None:
    """The parser recurses, and would use up a small thread's stack before Python stops it."""
    data = text.encode("ascii", "ignore").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(data.translate(None, _NOT_STRUCTURE), np.uint8)
    depth = quotes = 0
    for start in range(0, len(marks), 1 << 20):
        chunk = marks[start : start + (1 << 20)]
        seen = quotes + np.cumsum(chunk == ord('"'))
        steps = np.isin(chunk, list(b"[{")).astype(np.int8) - np.isin(chunk, list(b"]}"))
        depths = depth + np.cumsum(steps * (seen % 2 == 0))
        if depths.max() > MAX_NESTING:
            raise InputError(f"the JSON is nested deeper than the limit of {MAX_NESTING}")
        depth, quotes = depths[-1], seen[-1]


def read_json_table(text: str, choice: Choice, layout: str | None) -> Built:
    values = parse_values(text)
    rows = _unwrap(values[0]) if len(values) == 1 else values
    if not rows:
        raise InputError("there are no records")
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | dict) or type(row) is not type(rows[0]):
            raise InputError(
                f"record {number} is {show(row)}; the records must all be objects, or all arrays"
            )
    if isinstance(rows[0], list):
        return read_grid(_grid.from_values(rows), choice, layout)
    names = list(dict.fromkeys(key for row in rows for key in row))
    return from_named_columns(
        names,
        lambda position, limit: [row.get(names[position]) for row in rows[:limit]],
        choice,
        lambda row: f"record {row + 1}",
        from_file=True,
    )


def _unwrap(value: Any) -> list[Any]:
    """The records inside one JSON value, in the shapes that pandas and web services write."""
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    arrays = {key: field for key, field in value.items() if isinstance(field, list)}
    if {"columns", "data"} <= arrays.keys():
        return _split_frame(arrays["columns"], arrays["data"], arrays.get("index"))
    nested = [array for array in arrays.values() if array and isinstance(array[0], dict | list)]
    labels = next((arrays[key] for key in _LABEL_KEYS if key in arrays), None)
    if len(nested) == 1 and isinstance(nested[0][0], list) and labels and labels is not nested[0]:
        return _split_frame(labels, nested[0], labels)
    if len(nested) == 1 and not is_header(list(value)):
        return nested[0]
    if value and all(isinstance(field, dict) for field in value.values()):
        inner = next(iter(value.values())).keys()
        if is_header(list(inner)) and inner.isdisjoint(value):
            return list(value.values())  # Records by their index.
        arrays = _indexed_columns(value)
    if not arrays or len(arrays) < len(value):
        return [value]
    if len(set(map(len, arrays.values()))) > 1:
        raise InputError("the object's arrays differ in length, so they are not a table's columns")
    return [dict(zip(arrays, row, strict=True)) for row in zip(*arrays.values(), strict=True)]


def _split_frame(columns: list[Any], rows: list[Any], index: list[Any] | None) -> list[Any]:
    if index is None or not all(isinstance(row, list) for row in rows):
        return [columns, *rows]
    if len(index) != len(rows):
        raise InputError(f"there are {len(index)} labels for {len(rows)} rows")
    return [["index", *columns], *([label, *row] for label, row in zip(index, rows, strict=True))]


def _indexed_columns(columns: dict[str, dict[str, Any]]) -> dict[str, list[Any]]:
    index = next(iter(columns.values())).keys()
    if index & columns.keys() or any(column.keys() != index for column in columns.values()):
        raise InputError(
            "an object of objects does not say which level holds the winners; "
            "write a list of records, or a list of rows"
        )
    return {name: [column[key] for key in index] for name, column in columns.items()}
