"""Nested fields as columns with dotted names, such as `score.ft.0`."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np

Path: TypeAlias = tuple[Any, ...]  # Keys of objects, and positions in arrays.

_DEEPEST = 4
_MOST_PATHS = 200  # In one field. An object keyed by ids would otherwise give columns without end.


def paths_in(cells: Iterable[Any]) -> list[Path]:
    """The ways to the plain values inside these cells. Only arrays of two are entered."""
    paths: dict[Path, None] = {}
    for cell in cells:
        if isinstance(cell, dict | list | np.ndarray) and len(paths) < _MOST_PATHS:
            paths |= dict.fromkeys(itertools.islice(_paths(cell, ()), _MOST_PATHS))
    return [path for path in paths if path]


def _paths(value: Any, path: Path) -> Iterator[Path]:
    if not isinstance(value, dict) and not _is_array(value):
        yield path
    elif len(path) < _DEEPEST and (isinstance(value, dict) or len(value) == 2):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _paths(inner, (*path, key))


def _is_array(value: Any) -> bool:
    return isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim > 0)


def dotted(path: Path) -> str:
    return ".".join(map(str, path))


def follow(value: Any, path: Path) -> Any:
    """None where the way ends early."""
    for step in path:
        if isinstance(value, dict):
            value = value.get(step)
        elif _is_array(value) and isinstance(step, int) and len(value) == 2:
            value = value[step]
        else:
            return None
    return value
