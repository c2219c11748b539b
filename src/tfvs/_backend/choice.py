"""The one place that chooses between the compiled core and the pure-Python fallback."""

import functools
import importlib
import os
from typing import cast

from tfvs._backend import pure
from tfvs._backend.protocol import Backend
from tfvs._common.warnings import warn
from tfvs.errors import InputError


def pick(name: str | None) -> Backend:
    """The backend named by the caller, else by TFVS_BACKEND, else the fastest one installed."""
    choice = (os.environ.get("TFVS_BACKEND") or None) if name is None else name
    if choice is None:
        return _fastest()
    if choice == "python":
        return pure
    if choice != "native":
        source = "TFVS_BACKEND" if name is None else "backend"
        raise InputError(f"{source} must be 'native' or 'python', not {choice!r}")
    try:
        return _native()
    except ImportError as error:
        raise InputError(f"the native backend was asked for, but {_absence(error)}") from error


@functools.cache
def _native() -> Backend:
    return cast(Backend, importlib.import_module("tfvs._core"))


@functools.cache
def _fastest() -> Backend:
    try:
        return _native()
    except ImportError as error:
        warn(
            f"tfvs is using its much slower pure-Python backend, because {_absence(error)}. "
            "To accept that without this warning, set TFVS_BACKEND=python."
        )
        return pure


def _absence(error: ImportError) -> str:
    return f"the compiled core did not load ({error}); reinstall tfvs where a C compiler is present"
