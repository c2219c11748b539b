"""Warnings that point at the caller's code."""

import inspect
import warnings

from tfvs.errors import TfvsWarning


def warn(message: str) -> None:
    """Warn at the caller's line, however deep inside the package the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("tfvs."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TfvsWarning, stacklevel=level)


def warn_skipped(reason: str, count: int, first_place: str) -> None:
    rows = "1 row" if count == 1 else f"{count:,} rows"
    warn(f"skipped {rows} {reason} ({'at' if count == 1 else 'the first at'} {first_place})")
