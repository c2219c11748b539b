"""The totals at the edge of a cross-table, which must not become an item."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tfvs._common.labels import show
from tfvs._common.warnings import warn
from tfvs._input.cells import simplify
from tfvs._input.layouts.common import TOTALS
from tfvs._input.sides import words_in


def is_total(label: object) -> bool:
    return simplify(label) in TOTALS or "total" in words_in(label)


def skips_total(label: object, numbers: Callable[[], NDArray[Any]]) -> bool:
    """Whether the last row is named as a total and sums the others; if so, a warning says it."""
    if not is_total(label) or len(values := numbers()) < 3:
        return False
    if not np.allclose(values[:-1].sum(axis=0), values[-1], rtol=1e-3, atol=0):
        return False
    warn(f"skipped the totals labelled {show(label)}")
    return True


def as_summable(cell: Any) -> float:
    """Zero for whatever is no moderate number."""
    is_number = isinstance(cell, int | float | np.integer | np.floating)
    return float(cell) if is_number and -1e300 < cell < 1e300 else 0.0
