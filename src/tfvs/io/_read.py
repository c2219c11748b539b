"""Choosing the reader for a file. Content decides; the name only breaks ties."""

import contextlib
import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from tfvs._common.labels import Built, show
from tfvs._input.layout import Choice
from tfvs.errors import InputError
from tfvs.io import _grid, _json, _lolib, _pace, _parquet, _preflib, _source, _weights, _xlsx
from tfvs.io._source import Source
from tfvs.io._tables import read_grid
from tfvs.tournament import Tournament

_LAYOUTS = ("comparisons", "matrix")  # In any container.
_DELIMITED = {"csv": None, "tsv": "\t", "whitespace": _grid.WHITESPACE}
_FIXED = {"preflib": _preflib.read_preflib, "lolib": _lolib.read_lolib, "pace": _pace.read_pace}
FORMATS = (*_LAYOUTS, *_DELIMITED, "json", "jsonl", "xlsx", "parquet", *_FIXED)

_HEAD_LINES = 50


def read(
    path: Source,
    *,
    format: str | None = None,
    first: str | int | None = None,
    second: str | int | None = None,
    outcome: str | int | None = None,
    scores: Sequence[str | int] | None = None,
    encoding: str | None = None,
) -> Tournament:
    """Read a table of results, a square matrix, PrefLib ballots or a PACE 2022 graph.

    `path` may be gzipped, an open file, or "-" for standard input. Format, encoding and layout are
    detected. For a table with unusual headers, give the items' columns as `first` and `second`, and
    the result's as `outcome` or as two `scores`, each by name or by position from 0.

    Raises `InputError` for a file that is faulty or ambiguous, and warns of any rows it skips.
    """
    choice = Choice.checked(first, second, outcome, scores)
    if format is not None and (format := str(format).lower()) not in FORMATS:
        raise InputError(f"unknown format {show(format)}; choose from {', '.join(FORMATS)}")
    if choice.keys and format in (*_FIXED, "matrix"):
        raise InputError(f"the format {format} has no columns to choose")
    with _naming(path):
        return Tournament._from_built(_read(path, format, choice, encoding))


def _read(path: Source, format: str | None, choice: Choice, encoding: str | None) -> Built:
    data = _source.load(path)
    layout = format if format in _LAYOUTS else None
    if isinstance(data, bytes):
        if format == "xlsx" or data.startswith(_xlsx.SIGNATURE):
            return _xlsx.read_workbook(data, lambda grid: read_grid(grid, choice, layout))
        if format == "parquet" or data.startswith(_parquet.SIGNATURE):
            return _parquet.read_parquet(data, choice)
    text, suffix = _source.decode(data, encoding), _source.suffix_of(path)
    del data
    if format in ("json", "jsonl") or (format == layout and _is_json(text, suffix)):
        return _json.read_json_table(text, choice, layout)
    if format is None and not choice.keys and (found := _detect_fixed(text, suffix)):
        with _prefixed(f"read as {found}"):
            return _FIXED[found](text)
    if format in _FIXED:
        return _FIXED[format](text)
    return read_grid(_grid.from_text(text, _DELIMITED.get(format or "")), choice, layout)


def _is_json(text: str, suffix: str) -> bool:
    return suffix in (".json", ".jsonl", ".ndjson") or _json.looks_like_json(text)


def _detect_fixed(text: str, suffix: str) -> str | None:
    head = [line for _, line in itertools.islice(_source.filled_lines(text), _HEAD_LINES)]
    if suffix in _preflib.SUFFIXES or _preflib.looks_like_preflib(head):
        return "preflib"
    if suffix == ".gr" or _pace.looks_like_pace(head):
        return "pace"
    return "lolib" if _lolib.looks_like_lolib(head) else None


def read_weights(
    path: Source, tournament: Tournament, *, encoding: str | None = None
) -> dict[Hashable, int | float]:
    """Read a weight for each of the tournament's items."""
    items = _weights.Items(tournament.labels)
    with _naming(path):
        data = _source.load(path)
        if isinstance(data, bytes) and data.startswith(_xlsx.SIGNATURE):
            return _xlsx.read_workbook(data, lambda grid: _weights.weights_from_grid(grid, items))
        text = _source.decode(data, encoding)
        if _is_json(text, _source.suffix_of(path)):
            return _weights.weights_from_json(_json.parse_values(text), items)
        return _weights.weights_from_text(text, items)


def read_json(path: Source) -> Any:
    """Read one JSON value, within the limits on size and nesting."""
    with _naming(path):
        values = _json.parse_values(_source.decode(_source.load(path), None))
        if len(values) != 1:
            raise InputError(f"expected one JSON value, not {len(values)}")
        return values[0]


def _naming(path: Source) -> contextlib.AbstractContextManager[None]:
    return _prefixed(_source.name_of(path))


@contextlib.contextmanager
def _prefixed(prefix: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.args = (f"{prefix}: {error}",)
        raise
    except MemoryError:
        raise InputError(f"{prefix}: there is not enough memory to read it") from None
