"""A proof file from its first line to its last."""

import bz2
import gzip
import lzma
import os
import re
import sys
import zlib
from collections.abc import Iterable
from contextlib import ExitStack
from io import BufferedIOBase, BufferedReader
from typing import cast

from optbase.checker.database import Database
from optbase.checker.errors import ProofError, StepError
from optbase.checker.formula import Formula
from optbase.checker.ledger import Conclusion, Ledger
from optbase.checker.rules import Rules
from optbase.checker.sums import Sum
from optbase.checker.tokens import Tokens
from optbase.opb.text import source_name
from optbase.problem.statements import Statements

_HEADER = re.compile(rb"pseudo-Boolean proof version (3\.0|1\.[012])[ \t\r]*\n?")


class CheckedProof:
    """A proof that holds, with its database as it was at the end. Raises ProofError.

    The proof of an export must lose no solution: each must extend to one of that database.
    """

    def __init__(
        self, statements: Statements, path: str | os.PathLike[str], is_export: bool = False
    ) -> None:
        self._is_export = is_export
        self.source, self._rules = source_name(path), cast(Rules | None, None)
        self._final: set[tuple[frozenset[tuple[int, int]], int]] | None = None
        try:
            with ExitStack() as stack:
                self.conclusion = self._check(statements, _opened(path, stack))
        except StepError as error:
            raise self.refusal(str(error)) from None
        except (EOFError, zlib.error, lzma.LZMAError):
            raise self.refusal("the archive is truncated or damaged") from None
        except OSError as error:
            raise self.refusal(f"cannot read: {error.strerror or error}") from None
        if is_export and self.ledger.has_cutoff:
            raise self.refusal("the proof logs a solution, so it speaks only of better ones")

    def refusal(self, cause: str) -> ProofError:
        """An error at the rule that was read last, which in format 3.0 is the conclusion."""
        return ProofError(self.source, self._rules.line if self._rules else 1, cause)

    def _check(self, statements: Statements, file: BufferedIOBase) -> Conclusion:
        header = _HEADER.fullmatch(file.readline(100))
        if not header:
            raise StepError('expected "pseudo-Boolean proof version" and 3.0 or 1.2')
        self.version = "3.0" if header[1] == b"3.0" else "1.2"
        self.formula = Formula(statements, self.version)
        self.database = Database(self.formula.names)
        for constraint in self.formula.constraints[1:]:
            self.database.add(constraint)
        tokens = Tokens(file.read, self.formula.names, self.version == "1.2")
        self.ledger = Ledger(self.formula, self.database)
        preserved = set(statements.preserved or ()) if self.version == "3.0" else ()
        kept = range(len(self.formula.spelled)) if self._is_export else preserved
        self._rules = rules = Rules(tokens, self.database, self.ledger, kept)
        if self.version == "1.2":
            rules.run_format_1()
            return self.ledger.reached()
        rules.run_format_3()
        if not tokens.skip_word(b"NONE"):
            if not tokens.skip_word(b"DERIVABLE"):
                raise tokens.unexpected("NONE or DERIVABLE, as no other output is supported")
            tokens.expect(b"IMPLICIT")
            # The clauses of an export are checked one by one, whatever its proof calls them.
            if not self._is_export and (rules.has_strengthened or self.ledger.has_cutoff):
                raise StepError('the core is not DERIVABLE after "red" or "soli"')
        tokens.expect(b";")
        rules.line = line = tokens.line
        tokens.expect(b"conclusion")
        conclusion = self.ledger.conclude(tokens, rules.phrases)
        tokens.expect(b";")
        rules.line = tokens.line
        tokens.expect_last(b"end pseudo-Boolean proof")
        rules.line = line
        return conclusion

    def contains(self, terms: Iterable[tuple[int, str]], degree: int) -> bool:
        """Whether the final database has this constraint. A term is like `(3, "~x1")`."""
        if self._final is None:
            alive = filter(None, self.database.constraints)
            self._final = {(frozenset(each.terms().items()), each.degree) for each in alive}
        total = Sum()
        for coefficient, name in terms:
            variable = self.formula.names.define(name.removeprefix("~").encode())
            total.add_term(2 * variable + name.startswith("~"), coefficient)
        total.add_degree(degree)
        wanted = total.take()
        return (frozenset(wanted.terms().items()), wanted.degree) in self._final


def check_proof(statements: Statements, path: str | os.PathLike[str]) -> Conclusion:
    """What the proof in a file establishes about the statements. Raises ProofError."""
    return CheckedProof(statements, path).conclusion


def _opened(path: str | os.PathLike[str], stack: ExitStack) -> BufferedIOBase:
    """The first bytes tell an archive, whatever its name."""
    file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))  # noqa: SIM115
    start = cast(BufferedReader, file).peek(6)
    if start.startswith(b"\x1f\x8b"):
        return stack.enter_context(gzip.GzipFile(fileobj=file))
    if start.startswith(b"BZh"):
        return stack.enter_context(bz2.BZ2File(file))
    if start.startswith((b"\xfd7zXZ\0", b"]\0\0")):
        return stack.enter_context(lzma.LZMAFile(file))
    return cast(BufferedReader, file)
