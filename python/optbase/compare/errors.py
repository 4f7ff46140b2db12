"""The one error that the driver raises, and optional packages that say how to get them."""

import shlex
import sys
from importlib import import_module
from types import ModuleType


class CompareError(Exception):
    """A comparison cannot start or go on. The message names the place and the cause."""


def install_command(package: str) -> str:
    """For the Python that is running, which is seldom the one on PATH."""
    return shlex.join([sys.executable, "-m", "pip", "install", package])


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a module that only the extra called `extra` installs."""
    try:
        return import_module(module)
    except ImportError as error:
        raise CompareError(
            f"{purpose} needs {module} (the extra {extra}): run `{install_command(module)}`"
        ) from error
