"""The one error that the driver raises, and optional packages that say how to get them."""

from importlib import import_module
from types import ModuleType


class CompareError(Exception):
    """A comparison cannot start or go on. The message names the place and the cause."""


def install_command(extra: str) -> str:
    return f'pip install ".[{extra}]"'


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a module that only the extra called `extra` installs."""
    try:
        return import_module(module)
    except ImportError as error:
        raise CompareError(
            f"{purpose} needs {module.partition('.')[0]}: "
            f"run `{install_command(extra)}` in optbase's folder"
        ) from error
