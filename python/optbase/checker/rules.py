# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""The rules of formats 3.0 and 1.2 (docs/checking.md), read and checked one at a time."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.checker.errors import StepError
from optbase.opb.errors import quote

if not cython.compiled:
    from optbase.checker.constraint import Constraint
    from optbase.checker.database import Database
    from optbase.checker.phrases import Phrases
    from optbase.checker.subproofs import Subproofs
    from optbase.checker.tokens import END, NUMBER, Tokens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container

    from optbase.checker.ledger import Ledger


class Rules:
    """Derivations are checked here. Solutions, deletions and conclusions go to the ledger too.

    No witness may map the `kept` variables.
    """

    def __init__(
        self, tokens: "Tokens", database: "Database", ledger: "Ledger", kept: "Container[int]"
    ) -> None:
        self.tokens, self.database, self.ledger, self.kept = tokens, database, ledger, kept
        self.phrases = Phrases(tokens, database)
        self.subproofs = Subproofs(database, ledger.formula.objective, self.tokens.by_lines)
        self.line = 1  # where the current rule starts
        self.is_refuted = False  # Format 1.2: the current goal has had its `c`.
        self.has_strengthened = False  # by `red`, whose constraint need not follow

    def run_format_3(self) -> int:
        """Up to and with the word `output`."""
        tokens, subproofs = self.tokens, self.subproofs
        tokens.advance()
        while True:
            self.line = tokens.line
            if tokens.kind == END:
                raise StepError('the proof is cut short: it has no "output" and no conclusion')
            label = tokens.take_word() if self.phrases.at_label() else None
            word, depth = tokens.take_word(), len(subproofs.scopes)
            if word == b"output" and label is None:
                return self._outermost(word)
            if word == b"qed" and label is None:
                label = subproofs.innermost().label
            number = self._rule_3(word)
            if len(subproofs.scopes) > depth:
                subproofs.innermost().label = label
                continue
            if label is not None:
                if not number:
                    raise StepError("the label has no constraint to stand for")
                self.phrases.labels[label] = number
            if not tokens.skip(ord(";")):
                raise tokens.unexpected('";"')

    def _rule_3(self, word: bytes) -> int:
        """Returns the id that a label would stand for, or 0."""
        tokens, phrases, database = self.tokens, self.phrases, self.database
        if word == b"rup":
            return self._rup(phrases.constraint())
        if word == b"pol":
            return database.add(phrases.polish())
        if word == b"red":
            claim = phrases.constraint()
            tokens.expect(b":")
            return self._red(claim, phrases.witness(), self._opens(ord(":"), b"subproof"))
        if word in (b"ia", b"i", b"e"):
            claim = phrases.constraint()
            number = self._compare(claim, self._hint(), word == b"e")
            return database.add(claim) if word == b"ia" else number if word == b"e" else 0
        if word == b"pbc":
            claim = phrases.constraint()
            if self._opens(ord(":"), b"subproof"):
                return self.subproofs.open(word, claim, claim, None)
            if not claim.is_trivial():
                raise StepError('"pbc" needs a subproof, unless the constraint is trivial')
            return database.add(claim)
        if word == b"qed":
            tokens.skip_word(self.subproofs.innermost().name)
            return self.subproofs.close(self._hint())
        if word in (b"sol", b"soli"):
            self._outermost(word)
            given = phrases.solution()
            stated = tokens.number() if tokens.skip(ord(":")) else None
            return self.ledger.log(given, word == b"soli", stated)
        if word in (b"delc", b"deld"):
            return self._delete(self._ids(), word)
        if word == b"f":
            self._outermost(word)
            tokens.refuse_needless_sign()
            return self._count(tokens.number())
        return self._common_rule(word)

    def run_format_1(self) -> int:
        """To the end of the file."""
        tokens, is_loaded = self.tokens, False
        while tokens.advance() != END:
            if tokens.kind == ord("\n"):
                continue
            self.line, word = tokens.line, tokens.take_word()
            if is_loaded == (word == b"f"):
                raise StepError('"f" must be the first rule, and stand only there')
            if word == b"f":
                if tokens.kind == NUMBER and (count := tokens.number()):
                    self._count(count)
                tokens.skip_word(b"0")
                is_loaded = True
            else:
                self._rule_1(word)
            if tokens.kind != ord("\n"):
                raise tokens.unexpected("the end of the line")
        if self.subproofs.scopes:
            raise StepError("the proof is cut short: a subproof is still open")
        return 0

    def _rule_1(self, word: bytes) -> int:
        tokens, phrases, database = self.tokens, self.phrases, self.database
        scopes = self.subproofs.scopes
        if word in (b"end", b"qed"):
            if self.subproofs.innermost().goals is None and not self.is_refuted:
                raise StepError('the proof goal ends without "c"')
            self.is_refuted = False
            return self.subproofs.close(0)
        if len(scopes) == 1 and word != b"proofgoal":
            raise StepError('expected "proofgoal" or "end"')
        if word in (b"u", b"rup"):
            return self._rup(self._closed_constraint())
        if word in (b"p", b"pol"):
            database.add(phrases.polish())
            return tokens.skip(ord(";"))
        if word == b"red":
            claim, witness = self._closed_constraint(), phrases.witness()
            return self._red(claim, witness, tokens.skip(ord(";")) and tokens.skip_word(b"begin"))
        if word in (b"j", b"i", b"e"):
            number, claim = phrases.id(), self._closed_constraint()
            self._compare(claim, number, word == b"e")
            if word == b"i" and not scopes:
                self.ledger.note_implied(claim)
            return database.add(claim) if word == b"j" else 0
        if word == b"c":
            number = phrases.id()
            tokens.skip_word(b"0")
            if not database.get(number).is_contradiction():
                raise StepError(f"constraint {number} is no contradiction")
            self.is_refuted = len(scopes) > 0
            return 0 if scopes else self.ledger.note_contradiction()
        if word in (b"o", b"ov"):
            self._outermost(word)
            given = phrases.solution()
            return self.ledger.improve(given) if word == b"o" else self.ledger.show(given)
        if word == b"d":
            return self._delete(self._ids(), word)
        return self._common_rule(word)

    def _common_rule(self, word: bytes) -> int:
        tokens = self.tokens
        if word == b"del":
            return self._delete(self._selection(), word)
        if word == b"core":
            self._outermost(word)
            return self.ledger.move_to_core(self._selection())
        if word == b"proofgoal":
            name = tokens.word()
            if name in (b"#1", b"#2"):
                tokens.advance()
                return self.subproofs.open_goal(name, -int(name[1:]))
            return self.subproofs.open_goal(name, self.phrases.id())
        if word in (b"a", b"obji"):
            raise StepError(f"the rule {quote(word)} is unchecked, so it proves nothing")
        raise StepError(f"the rule {quote(word)} is unknown or not supported")

    def _outermost(self, word: bytes) -> int:
        if self.subproofs.scopes:
            raise StepError(f"{quote(word)} cannot stand in a subproof")
        return 0

    def _opens(self, separator: int, word: bytes) -> bool:
        if not self.tokens.skip(separator):
            return False
        self.tokens.expect(word)
        return True

    def _hint(self) -> int:
        return self.phrases.id() if self.tokens.skip(ord(":")) else 0

    def _closed_constraint(self) -> "Constraint":
        constraint = self.phrases.constraint()
        self.tokens.expect(b";")
        return constraint

    def _count(self, count: int) -> int:
        actual = len(self.database.constraints) - self.database.constraints.count(None)
        if count != actual:
            raise StepError(f"the formula has {actual} constraints: this proof is of another")
        return 0

    def _rup(self, claim: "Constraint") -> int:
        tokens, database, negation = self.tokens, self.database, claim.negation()
        if not tokens.by_lines and tokens.skip(ord(":")):
            hints = [negation]
            while tokens.kind != ord(";"):
                is_negation = tokens.skip(ord("~"))
                hints.append(negation if is_negation else database.get(self.phrases.id()))
            if not database.refutes(hints):
                raise StepError("unit propagation on the hints finds no conflict")
        elif not database.contradicts(negation):
            raise StepError("unit propagation finds no conflict")
        return database.add(claim)

    def _red(self, claim: "Constraint", witness: dict[int, int], has_subproof: bool) -> int:
        self._outermost(b"red")
        self.has_strengthened = True
        for literal in witness:
            if literal >> 1 in self.kept:
                name = self.ledger.formula.spelled[literal >> 1]
                raise StepError(f"the witness maps {name}, whose value this proof must preserve")
        goals = self.subproofs.goals(claim, witness)
        if has_subproof:
            return self.subproofs.open(b"red", claim, claim, goals)
        self.subproofs.autoprove(claim, goals)
        return self.database.add(claim)

    def _compare(self, claim: "Constraint", number: int, exactly: bool) -> int:
        """Returns the id of a constraint that equals or implies the claim: `number`, unless 0."""
        database = self.database
        if not number:
            number = database.find(claim, exactly)
            if not number:
                raise StepError(f"no constraint {'equals' if exactly else 'implies'} this one")
        elif exactly:
            if not database.get(number).equals(claim):
                raise StepError(f"constraint {number} does not equal this one")
        elif not (
            database.implies(database.get(number), claim)
            if self.tokens.by_lines
            else database.entails(database.get(number), claim)
        ):
            raise StepError(f"constraint {number} does not imply this one")
        return number

    def _ids(self) -> list[int]:
        numbers = []
        while self.phrases.at_id():
            if self.tokens.by_lines and self.tokens.skip_word(b"0"):
                break
            numbers.append(self.phrases.id())
        return numbers

    def _selection(self) -> list[int]:
        """After `del` or `core`. A range passes over what is deleted."""
        if self.tokens.skip_word(b"id"):
            return self._ids()
        if not self.tokens.skip_word(b"range"):
            raise self.tokens.unexpected('"id" or "range", as nothing else is supported')
        first, end, constraints = self.phrases.id(), self.phrases.id(), self.database.constraints
        if not first <= end <= len(constraints):
            raise StepError(f"there is no range of constraints from {first} to {end}")
        return [number for number in range(first, end) if constraints[number] is not None]

    def _delete(self, numbers: list[int], word: bytes) -> int:
        if not self.tokens.by_lines:
            self._outermost(word)
        first = self.subproofs.innermost().first if self.subproofs.scopes else 0
        core = self.ledger.core
        for number in numbers:
            if number < first:
                raise StepError(f"a subproof cannot delete constraint {number}, from outside it")
            constraint, in_core = self.database.get(number), number in core
            if word == (b"deld" if in_core else b"delc"):
                raise StepError(f"constraint {number} is {'' if in_core else 'not '}in the core")
            self.database.delete(number)
            if in_core:
                self.ledger.note_core_deletion(number, constraint)
        return 0
