# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The SAT engine's clauses, of which the proof gets only those that a conclusion rests on.

A clause holds on to its antecedents until it is written, and the engine's table holds it until
the engine deletes it. So what no one holds any more can never be needed: it is forgotten, or
deleted from the proof.
"""

from bisect import bisect_right

from optbase.problem import poll
from optbase.problem.store import Integers, Ints
from optbase.tuning import MOST_CLAUSES_FOR_A_LEMMA, MOST_UNWRITTEN_WORDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from optbase.proof.writer import Writer

_ORIGINAL, _DERIVED, _CORE, _DELETED, _WEAKENED = 0, 1, 2, 3, 4  # as in sat_api.h
_DELETIONS_AT_ONCE = 64
_SLOTS = 1 << 16


class Source:
    """What made a run of the CNF's clauses and variables. It is asked once for each at most."""

    is_cheap = True  # whether a clause takes only a few steps

    def step(self, index: int, literals: "list[int]") -> int:
        """One that propagates as the clause does. `index` counts from the start of the run."""
        raise NotImplementedError

    def define(self, variable: int) -> int:
        """The proof's literal for one of its variables."""
        raise NotImplementedError


class Clause:
    """An original one has its `index` in the CNF, and a derived one its `literals`."""

    def __init__(self, number: int, index: int) -> None:
        self.number, self.index, self.step, self.is_open = number, index, 0, False
        self.is_dear = False  # found to rest on much that is not written
        self.literals: tuple[int, ...] = ()
        self.antecedents: tuple[Clause, ...] = ()
        self.lease: _Lease | None = None


class _Lease:
    """Puts its step among `unused` when its clause is gone."""

    __slots__ = ("step", "unused")

    def __init__(self, step: int, unused: "list[int]") -> None:
        self.step, self.unused = step, unused

    def __del__(self) -> None:
        self.unused.append(self.step)


class Trace:
    """The variables up to `variables` are the proof's too.

    `refutation` is the empty clause, or else the negation of the last core.
    """

    def __init__(self, proof: "Writer", variables: int) -> None:
        self.proof = proof
        self.variables = variables
        self.refutation: Clause | None = None
        self._words, self._starts, self._names = Ints(), Integers(), Ints()
        self._starts.push(0)
        self._sources: list[Source] = []
        self._first_clauses: list[int] = []
        self._first_variables: list[int] = []
        # Original clauses with consecutive ids make a run. They enter `_table` on first use.
        self._run_ids: list[int] = []
        self._run_indices: list[int] = []
        self._originals = self._next_id = self._unwritten = 0
        self._table: dict[int, Clause] = {}
        self._cache: list[Clause | None] = [None] * _SLOTS  # of that table, by the low bits of ids
        self._weakened: dict[int, Clause] = {}
        self._short: dict[object, Clause] = {}  # units and binary clauses, by their literals
        self._unused: list[int] = []

    def __len__(self) -> int:
        """The clauses of the CNF."""
        return self._starts.size - 1

    def announce(self, source: Source, clauses: int, variables: int) -> None:
        """What follows so many clauses and variables is from this source."""
        self._sources.append(source)
        self._first_clauses.append(clauses)
        self._first_variables.append(variables + 1)

    def record(self, clauses: bytes) -> int:
        """The next of the CNF, before the engine gets them."""
        words = Ints(clauses)
        for place in range(words.size):
            if words.at[place]:
                self._words.push(words.at[place])
            else:
                self._starts.push(self._words.size)
        return 0

    def literal(self, literal: int) -> int:
        """The proof's for one of the CNF."""
        variable = abs(literal)
        if variable <= self.variables:
            return literal
        if variable >= self._names.room or not self._names.at[variable]:
            source = self._sources[bisect_right(self._first_variables, variable) - 1]
            self.name(variable, source.define(variable))
        name: int = self._names.at[variable]
        return name if literal > 0 else -name

    def name(self, variable: int, literal: int) -> int:
        self._names.reserve(variable + 1)
        self._names.at[variable] = literal
        return 0

    def clause(self, literals: "Sequence[int]", hints: "Sequence[int]") -> int:
        """Writes a clause of the CNF's literals."""
        return self.proof.clause([self.literal(literal) for literal in literals], hints)

    def original(self, index: int) -> int:
        """Derives that clause of the CNF."""
        place = self._place(index)
        source = self._sources[place]
        step: int = source.step(index - self._first_clauses[place], self.literals_of(index))
        return step

    def _place(self, index: int) -> int:
        """That of a clause's source."""
        return bisect_right(self._first_clauses, index) - 1

    def literals_of(self, index: int) -> "list[int]":
        start, end = self._starts.at[index], self._starts.at[index + 1]
        return [self._words.at[place] for place in range(start, end)]

    def read(self, events: bytes) -> int:
        words, at = Integers(events), 0
        while at < words.size:
            event, number = words.at[at], words.at[at + 1]
            at += 2
            if event == _ORIGINAL:
                self._add_original(number)
            elif event == _DELETED:
                self._table.pop(number, None)
                self._cache[number & (_SLOTS - 1)] = None
            elif event == _WEAKENED:
                if number in self._table:
                    self._weakened[number] = self._table[number]
            else:
                self._add_derived(event, number, words, at)
                at += 2 + words.at[at] + words.at[at + 1]
        return self._delete_unused()

    def relieve(self) -> None:
        """Writes all that the engine has, if what waits might otherwise fill the memory."""
        if self._unwritten > MOST_UNWRITTEN_WORDS:
            self._unwritten = 0
            for clause in [*self._table.values(), *self._weakened.values()]:
                self.step(clause)

    def _add_original(self, number: int) -> int:
        index = self._originals
        if number != self._next_id:
            self._run_ids.append(number)
            self._run_indices.append(index)
        self._originals, self._next_id = index + 1, number + 1
        size = self._starts.at[index + 1] - self._starts.at[index]
        if not size:
            self.refutation = self._find(number)
        elif size == 1 and abs(self._words.at[self._starts.at[index]]) <= self.variables:
            self._short.setdefault((self._words.at[self._starts.at[index]],), self._find(number))
        return 0

    def _add_derived(self, event: int, number: int, words: Integers, at: int) -> int:
        size, antecedents = words.at[at], words.at[at + 1]
        clause, at = Clause(number, -1), at + 2
        clause.literals = tuple([words.at[at + k] for k in range(size)])
        clause.antecedents = tuple(
            [self._find(words.at[at + size + k]) for k in range(antecedents)]
        )
        self._unwritten += 4 * size + antecedents
        if event == _CORE or not size:
            self.refutation = clause
        elif size <= 2 and max(abs(words.at[at]), abs(words.at[at + size - 1])) <= self.variables:
            self._short[tuple(sorted(clause.literals))] = clause
        if event == _DERIVED:
            self._table[number] = clause
        return 0

    def _find(self, number: int) -> Clause:
        clause = self._cache[number & (_SLOTS - 1)]
        if clause is not None and clause.number == number:
            return clause
        key = number
        clause = self._table.get(key)
        if clause is None:
            clause = self._weakened.get(key)
            if clause is None:
                run = bisect_right(self._run_ids, key) - 1
                clause = Clause(number, self._run_indices[run] + number - self._run_ids[run])
            self._table[key] = clause
        self._cache[number & (_SLOTS - 1)] = clause
        return clause

    def short(self, literals: "list[int]") -> "int | None":
        """A new step for a unit or a binary clause that the engine has reported, if it is cheap."""
        clause = self._short.get(tuple(sorted(literals)))
        if clause is None or not self._is_cheap(clause):
            return None
        return self.proof.clause(literals, [self.step(clause)])

    def _is_cheap(self, root: Clause) -> bool:
        met, seen = [root], {root}
        for clause in met:
            if clause.step:
                continue
            if clause.index >= 0 and not self._sources[self._place(clause.index)].is_cheap:
                clause.is_dear = True
            if clause.is_dear or len(met) > MOST_CLAUSES_FOR_A_LEMMA:
                root.is_dear = True
                return False
            for antecedent in clause.antecedents:
                if not antecedent.step and antecedent not in seen:
                    seen.add(antecedent)
                    met.append(antecedent)
        return True

    def forget_short(self) -> None:
        """Once those of use have been asked for."""
        self._short.clear()

    def step(self, root: Clause) -> int:
        """Writes the clause, after all that it rests on. The step lasts while it is held."""
        stack = [root]
        while stack:
            clause = stack[-1]
            if clause.step:
                stack.pop()
            elif clause.index >= 0:
                clause.step = self.original(clause.index)
            elif clause.is_open:
                self._write(clause)
            else:
                clause.is_open = True
                for antecedent in clause.antecedents:
                    if not antecedent.step:
                        stack.append(antecedent)
        return root.step

    def _write(self, clause: Clause) -> int:
        proof = self.proof
        for literal in clause.literals:
            self.literal(literal)
        proof.begin_rup()
        for literal in clause.literals:
            proof.write_term(1, self.literal(literal))
        proof.write(b">= 1 ")
        if not proof.is_old:
            proof.begin_hints()
            for antecedent in clause.antecedents:
                proof.write_step(antecedent.step)
        clause.step = proof.finish(b";\n", 1)
        if len(clause.literals) > 1:  # to delete a unit makes checkers propagate anew
            clause.lease = _Lease(clause.step, self._unused)
        clause.literals = clause.antecedents = ()
        return self._delete_unused()

    def _delete_unused(self) -> int:
        if len(self._unused) >= _DELETIONS_AT_ONCE:
            self.proof.retire(self._unused)
            self._unused.clear()
            poll()
        return 0
