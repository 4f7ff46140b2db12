"""Whether a proof derives an exported CNF, so that the CNF has a model if the problem has one."""

import os
import re
from collections.abc import Iterator

from optbase.checker.proof import CheckedProof
from optbase.opb.errors import InputError
from optbase.problem.statements import Statements

_HEADER = re.compile(rb"^p cnf\s", re.MULTILINE)
_NAME = re.compile(rb"c (var|proof) ([0-9]+) (.*\S)\s*")
_LITERAL = re.compile(rb"-?[0-9]{1,10}")


def is_cnf(text: bytes) -> bool:
    return _HEADER.search(text) is not None


def check_translation(
    statements: Statements, cnf: bytes, source: str, path: str | os.PathLike[str]
) -> int:
    """Returns the number of clauses. Raises ProofError, or InputError at a line of the CNF.

    A comment `c var NUMBER NAME` names a variable as the problem does, and `c proof NUMBER NAME`
    as the proof does.
    """
    proof = CheckedProof(statements, path, is_export=True)
    lines = cnf.split(b"\n")
    names = _names(lines, statements, proof, source)
    count = 0
    for count, (line, clause) in enumerate(_clauses(lines, source), 1):
        if unnamed := [abs(literal) for literal in clause if abs(literal) not in names]:
            raise InputError(f"{source}:{line}:1: no comment names variable {unnamed[0]}")
        terms = [(1, "~" * (literal < 0) + names[abs(literal)]) for literal in clause]
        if not proof.contains(terms, 1):
            raise InputError(f"{source}:{line}:1: the proof does not derive clause {count}")
    return count


def _names(
    lines: list[bytes], statements: Statements, proof: CheckedProof, source: str
) -> dict[int, str]:
    """The proof's name of each variable of the CNF."""
    variables = range(1, statements.used_variables + 1)
    spelled = {statements.name(variable): proof.formula.spelled[variable] for variable in variables}
    names: dict[int, str] = {}
    seen = set()
    for line, match in enumerate(map(_NAME.fullmatch, lines), 1):
        if match:
            number, name = int(match[2][:20]), match[3].decode(errors="replace")
            if number in seen or name.startswith("~"):
                raise InputError(f"{source}:{line}:1: variable {number} needs one name, unnegated")
            seen.add(number)
            if match[1] == b"proof" or name in spelled:
                names[number] = name if match[1] == b"proof" else spelled[name]
    return names


def _clauses(lines: list[bytes], source: str) -> Iterator[tuple[int, list[int]]]:
    """Each with the line on which it ends."""
    clause: list[int] = []
    for line, text in enumerate(lines, 1):
        for word in () if text.startswith((b"c", b"p")) else text.split():
            if not _LITERAL.fullmatch(word):
                found = word[:20].decode(errors="replace")
                raise InputError(f'{source}:{line}:1: expected a literal, found "{found}"')
            if literal := int(word):
                clause.append(literal)
            else:
                yield line, clause
                clause = []
    if clause:
        raise InputError(f"{source}:{len(lines)}:1: the last clause lacks its 0")
