"""The way back from a SAT solver's model of an exported CNF to the problem's names."""

import os
import re
from dataclasses import replace

from optbase.opb.answer import Answer
from optbase.opb.errors import InputError
from optbase.opb.text import read_text, source_name

_NAME_LINE = re.compile(rb"^c var ([0-9]+) (.*\S)", re.MULTILINE)


def is_numbered(answer: Answer) -> bool:
    """Whether the models are a SAT solver's. No variable's name is a number."""
    return any(model and all(map(str.isdigit, model)) for model in answer.models)


def with_names(answer: Answer, cnf: str | os.PathLike[str]) -> Answer:
    """The answer in the names of the `c var NUMBER NAME` lines of `cnf`, without other variables.

    SAT solvers may leave out a variable that is in no clause: it is false here.
    """
    lines = _NAME_LINE.findall(read_text(cnf))
    if not lines and is_numbered(answer):
        raise InputError(f'{source_name(cnf)}:1:1: no "c var NUMBER NAME" line names a variable')
    names = {name.decode(errors="replace"): number.decode() for number, name in lines}
    models = [
        {name: model.get(number, False) for name, number in names.items()}
        for model in answer.models
    ]
    return replace(answer, models=models)
