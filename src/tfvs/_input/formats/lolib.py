"""LOLIB: an optional title, the number of items, then n * n numbers, wrapped anyhow."""

import bisect
import itertools

import numpy as np

from tfvs._common import bits
from tfvs._common.labels import Built
from tfvs._input.cells import integers, is_number
from tfvs._input.columns import Encoder
from tfvs._input.containers.text import Text
from tfvs._input.layouts.matrix.numbers import is_marker, to_numbers
from tfvs._input.matrix import from_matrix
from tfvs.errors import InputError


def looks_like_lolib(head: list[str]) -> bool:
    for size, row in list(itertools.pairwise(head))[:2]:
        cells = row.split(None, 20)[:20]
        if size.isdecimal() and "," not in row:
            return all(is_number(cell) or is_marker(cell) for cell in cells)
    return len(head) == 1 and head[0].isdecimal()


def read_lolib(text: Text) -> Built:
    lines = text.filled_lines()
    number, line = next(lines)
    if not line.isdecimal():
        number, line = next(lines, (number, line))
    (n,) = integers([line], number)
    bits.check_size(n)
    encoder, numbers, ends = Encoder(), [], [0]
    rows = [encoder([])]
    for number, line in lines:
        rows.append(encoder(line.split()))
        numbers.append(number)
        ends.append(ends[-1] + len(rows[-1]))
        if ends[-1] > n * n:
            raise InputError(f"line {number} goes past the {n * n:,} numbers of {n:,} items")
    if ends[-1] < n * n:
        raise InputError(f"{n:,} items need {n * n:,} numbers, but there are only {ends[-1]:,}")

    def place(i: int, j: int) -> str:
        return f"line {numbers[bisect.bisect_right(ends, i * n + j) - 1]}"

    return from_matrix(to_numbers(encoder.values, np.concatenate(rows).reshape(n, n), place), None)
