"""Optional dependencies."""

import importlib
from types import ModuleType

from tfvs.errors import MissingExtraError


def require(module: str, extra: str) -> ModuleType:
    """Import a module that the named extra provides."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f'this needs {module.partition(".")[0]}; install it with: pip install "tfvs[{extra}]"'
        ) from error
