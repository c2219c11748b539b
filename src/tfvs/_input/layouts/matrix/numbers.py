"""The text cells of a matrix, as numbers."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tfvs._common.labels import show
from tfvs._input.cells import is_blank, is_number, parse_numbers, tidy
from tfvs._input.columns import Codes, Column
from tfvs._input.matrix import EXACT_FLOATS
from tfvs.errors import InputError

_BOOLEANS = {"true": True, "false": False, "t": True, "f": False}


def is_marker(cell: str) -> bool:
    """Whether a cell says that it has no value, as those on a diagonal often do."""
    return is_blank(cell) or bool(re.fullmatch(r"[xX\xd7]+|[/\\]", tidy(cell)))


def is_value(cell: str) -> bool:
    return is_number(cell) or tidy(cell).lower() in _BOOLEANS


def is_word(cell: str) -> bool:
    return not is_value(cell) and not is_marker(cell)


def to_numbers(
    texts: list[str], codes: Codes, place: Callable[[int, int], str], semicolons: bool = False
) -> NDArray[Any]:
    """The square matrix with cells `texts[codes[i, j]]`. Its diagonal is not looked at."""
    n = len(codes)
    np.fill_diagonal(codes, len(texts))
    used = np.zeros(len(texts) + 1, bool)
    used[codes] = True
    cells = [text if is_used else "" for text, is_used in zip([*texts, ""], used, strict=True)]

    def place_of(code: int) -> str:
        return Column(cells, codes).first_place(code, lambda cell: place(*divmod(cell, n)))

    numbers = parse_numbers(cells, place_of, semicolons)
    words = [code for code, number in enumerate(numbers) if number is None]
    booleans = len(words) == len(cells)
    for code in words:
        numbers[code] = _BOOLEANS.get(tidy(cells[code]).lower())
        if numbers[code] is None and not is_marker(cells[code]):
            raise InputError(f"{place_of(code)}: {show(cells[code])} is not a number")
    missing = np.array([number is None for number in numbers])
    values = np.array([number or 0 for number in numbers], object)
    matrix: NDArray[Any] = values.astype(_narrowest(values, booleans))[codes]
    return np.ma.MaskedArray(matrix, missing[codes])  # type: ignore[no-untyped-call, unused-ignore]


def _narrowest(values: NDArray[Any], booleans: bool) -> type:
    """The smallest type that keeps every comparison as it is."""
    if booleans:
        return bool
    if all(isinstance(value, int) and abs(value) < 2**31 for value in values):
        return np.int32
    exact = all(isinstance(value, float) or abs(value) < EXACT_FLOATS for value in values)
    return np.float64 if exact else object
