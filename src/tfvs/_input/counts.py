"""How often each comparison or ranking counts."""

import math
import numbers
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tfvs._common.labels import show
from tfvs._input.columns import encode, row_number
from tfvs.errors import InputError


def exact_counts(counts: Any, length: int, what: str) -> NDArray[Any]:
    """Integers in the proportions of `counts`, of a type in which their sum cannot overflow.

    A float stands for the decimal that it prints as, so 0.1 and 0.2 together tie with 0.3.
    """
    if counts is None:
        return np.ones(length, np.int64)
    column = encode(counts, "counts")
    if len(column.codes) != length:
        raise InputError(f"there are {len(column.codes)} counts for {length} {what}")
    exact = [_as_fraction(count) for count in column.values]
    fractions = [count for count in exact if count is not None]
    if len(fractions) < len(exact):
        code = exact.index(None)
        raise InputError(
            f"{column.first_place(code, row_number)}: a count must be a finite number, "
            f"zero or more, not {show(column.values[code])}"
        )
    scale = math.lcm(*(count.denominator for count in fractions))
    whole = [int(count * scale) for count in fractions]
    return column.spread(whole, np.int64 if max(whole, default=0) * length < 2**63 else object)


def _as_fraction(count: Any) -> Fraction | None:
    if not isinstance(count, numbers.Number):
        return None
    try:
        exact = Fraction(int(count) if isinstance(count, numbers.Integral) else str(count))
    except ValueError:
        return None
    return exact if exact >= 0 else None
