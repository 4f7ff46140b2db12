"""An assignment to start from, given by the names of its variables."""

import os
from collections.abc import Mapping

from optbase.opb.answer import read_answer
from optbase.opb.errors import InputError, quote
from optbase.opb.text import source_name
from optbase.problem.statements import Statements


def hint_literals(values: Mapping[str, bool], statements: Statements) -> list[int]:
    """Of a model as a result has it. Raises ValueError for a name that the problem lacks."""
    return _literals(
        statements.notation.unnamed(values) if statements.notation else values, statements
    )


def _literals(values: Mapping[str, bool], statements: Statements) -> list[int]:
    numbers = {statements.name(v): v for v in range(1, statements.variables + 1)}
    for name in values:
        if name not in numbers:
            raise ValueError(f"the problem has no variable {quote(str(name).encode())}")
    used = [name for name in values if numbers[name] <= statements.used_variables]
    return [numbers[name] if values[name] else -numbers[name] for name in used]


def read_hint(path: str | os.PathLike[str], statements: Statements) -> list[int]:
    """From the last model in the `v` lines of a file. Raises InputError."""
    values = read_answer(path, statements.notation).values
    if values is None:
        raise InputError(f'{source_name(path)}: no hint: expected a line such as "v x1 -x2"')
    try:
        return _literals(values, statements)
    except ValueError as error:
        raise InputError(f"{source_name(path)}: {error}") from None
