"""Prints the public surface of the optbase that it imports, a line for each name.

released.txt is this program's output on the release, less the members that no page describes.
"""

import inspect
from importlib import import_module

MODULES = ["", ".base", ".compare", ".encoding", ".opb", ".relaxation", ".web"]


def parameters(function):
    """As `a b= * c=`: the names in order, `=` for a default, `*` before keyword-only ones."""
    words = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        if parameter.kind == parameter.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        words.append(parameter.name + "=" * (parameter.default is not parameter.empty))
    return words


def _member(owner, name):
    member = getattr(owner, name, None)
    return None if inspect.isclass(member) else member


def describe(name, value):
    print(name, *(parameters(value) if inspect.isfunction(value) else []))
    if inspect.isclass(value):
        fields = {field for base in value.__mro__ for field in inspect.get_annotations(base)}
        for member in sorted({*dir(value), *fields}):
            if not member.startswith("_") or member == "__init__":
                describe(f"{name}.{member}", _member(value, member))


if __name__ == "__main__":
    for module in (import_module(f"optbase{suffix}") for suffix in MODULES):
        for name in module.__all__:
            describe(f"{module.__name__}.{name}", getattr(module, name))
