"""The compiled module that recipe.py describes."""

from typing import Any

ffi: Any
lib: Any
