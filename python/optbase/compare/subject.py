"""An instance as the solvers get it, and as their models are checked against it."""

import os
import re
from collections.abc import Mapping
from functools import cached_property, lru_cache

from optbase.compare.instances import Instance
from optbase.compare.shuffling import shuffled
from optbase.opb import InputError, PlainProblem, Problem, plain_problem, read_problem
from optbase.opb.decimals import Number
from optbase.opb.integers import format_integer, parse_integer
from optbase.opb.notation import Notation
from optbase.opb.text import read_text

_COMPRESSED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"]\0\0")
_OPB_NAME = re.compile(r"\.(opb|pb|wbo)(\.\w+)?$", re.IGNORECASE)
_C_INT = range(-(2**31), 2**31)


class Subject:
    """Reads the instance only when it must. Every method may raise InputError."""

    def __init__(self, instance: Instance, plain: bool, original: bool = False) -> None:
        self._path, self._wants_plain = instance.path, plain and not original
        self._wants_original, self._shuffle = original, instance.shuffle

    @cached_property
    def problem(self) -> Problem:
        return read_problem(self._path)

    @cached_property
    def _is_foreign(self) -> bool:
        """Whether it has another format. Then a solver gets it as OPB, unless it says otherwise."""
        if self._wants_original:
            return False
        try:
            return not _OPB_NAME.search(self._path) and self.problem.notation is not None
        except InputError:
            return False

    @property
    def _is_plain(self) -> bool:
        return self._wants_plain or self._is_foreign

    @cached_property
    def _plain(self) -> PlainProblem:
        return plain_problem(self.problem)

    @cached_property
    def _rewriting(self) -> tuple[str, dict[str, str]]:
        """The plain text, and the names that its variables had before any shuffle."""
        text = self._plain.text
        return shuffled(text, self._shuffle) if self._shuffle else (text, {})

    def replacement(self) -> bytes | None:
        """The text to solve, if it is not the file as it is."""
        if self._is_plain:
            return self._rewriting[0].encode()
        with open(self._path, "rb") as file:
            return read_text(self._path) if file.read(6).startswith(_COMPRESSED) else None

    @property
    def file_name(self) -> str:
        """Of the file that a solver gets."""
        stem, suffix = os.path.splitext(name := os.path.basename(self._path))
        name = stem if suffix.lower() in (".gz", ".bz2", ".xz", ".lzma") else name
        return name + ".opb" * self._is_foreign

    @property
    def notation(self) -> Notation | None:
        """Of the solver's answer."""
        return self.problem.notation if self._wants_original else None

    def user_value(self, value: int) -> Number:
        """In the scale of the file."""
        return self.problem.notation.user_value(value) if self.problem.notation else value

    def model(self, values: Mapping[str, bool]) -> list[bool]:
        """The instance's model, from a solver's values. ValueError if they are incomplete."""
        if not self._is_plain:
            return self.problem.model(values)
        old_names = self._rewriting[1]
        return self._plain.original_model({old_names.get(n, n): x for n, x in values.items()})

    def objective(self, reported: int) -> int:
        """The instance's objective value, from the one that a solver reports."""
        return self._plain.original_objective(reported) if self._is_plain else reported

    def bounded_halfway(self) -> tuple[bytes, list[str]]:
        """The plain text, and the flags that bound its objective halfway along its range."""
        text = self._rewriting[0].encode()
        _, objective, constraints = text.split(b"\n", 2)
        if not objective.startswith(b"min:"):
            return text, []
        terms = objective.split()[1:-1]
        halfway = sum(map(parse_integer, terms[::2])) // 2
        if halfway in _C_INT:
            return text, [f"-goal={halfway}"]
        # Stock reads -goal as a C int, so every configuration gets this bound as a constraint.
        return constraints + b" ".join(terms) + f" <= {format_integer(halfway)} ;\n".encode(), []


@lru_cache(maxsize=2)
def subject_of(instance: Instance, plain: bool, original: bool = False) -> Subject:
    """The runs on an instance follow one another, and share one reading of it."""
    return Subject(instance, plain, original)
