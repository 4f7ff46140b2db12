# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The rules of VeriPB as text, in format 3.0 or 1.2.

A row is literals, their coefficients of any sign, and the least sum. A worker cannot know the ids
that its steps will get, so it marks its own, and `merge` renumbers them in the main process.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.opb.integers import format_integer
from optbase.problem import NARROW, WIDE
from optbase.problem.store import Integers, Ints, Text, merged
from optbase.proof.derivation import Derivation

if not cython.compiled:
    from optbase.problem.codes import code
    from optbase.proof.operations import ADD, AXIOM, DIVIDE, PUSH, SATURATE, UNIT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    Row = tuple[Sequence[int], Sequence[int], int]

_CHUNK = 1 << 18  # bytes, after which the text is handed on
_LAST_STEP = (1 << 31) - 1
_MARK = 1  # the byte before a worker's own id


class Writer:
    """`names` are those of the formula's variables, each followed by a space.

    The text up to `whole` is a complete proof but for its ending: `depth` is 0 there.
    """

    def __init__(self, names: bytes, prefix: bytes, steps: int, is_old: bool) -> None:
        self.text, self.names, self.name_ends, self.units = Text(), Text(names), Integers(), Ints()
        self.name_ends.push(0)
        for place in range(self.names.size):
            if self.names.at[place] == ord(" "):
                self.name_ends.push(place + 1)
        self.named = self.variables = self.name_ends.size - 1
        self.last = self.last_whole = steps
        self.whole = self.depth = 0
        self.first_own = self.first_own_variable = _LAST_STEP
        self.is_old, self.prefix, self.suffix = is_old, prefix + b"y", b""

    def commit(self) -> None:
        """Called when there is much text, to `take` it."""

    def take(self) -> bytes:
        """The text so far. No subproof may be open."""
        self.recover()
        data, self.text.size, self.whole = self.text.contents(), 0, 0
        return data

    def recover(self) -> int:
        """Forgets a line or a subproof that an exception has cut short."""
        self.text.size, self.last, self.depth = self.whole, self.last_whole, 0
        return 0

    def fresh(self, count: int = 1) -> int:
        """The first of so many new variables."""
        self.variables += count
        return self.variables - count + 1

    def rup(self, row: "Row", hints: "Sequence[int]" = ()) -> int:
        self.begin_rup()
        self.write_row(row[0], row[1], row[2])
        return self._finish_rup(hints)

    def clause(self, literals: "Iterable[int]", hints: "Sequence[int]" = ()) -> int:
        self.begin_rup()
        for literal in literals:
            self.write_term(1, literal)
        self.write(b">= 1 ")
        return self._finish_rup(hints)

    def unit(self, literal: int) -> int:
        """The step of a literal that unit propagation gives, or that `know_unit` was told."""
        step = self.known_unit(literal)
        if not step:
            step = self.clause((literal,))
            self.know_unit(literal, step)
        return step

    def known_unit(self, literal: int) -> int:
        step: int = self.units.at[code(literal)] if code(literal) < self.units.room else 0
        return step

    def know_unit(self, literal: int, step: int) -> int:
        if not self.depth:
            self.units.reserve(code(literal) + 1)
            self.units.at[code(literal)] = step
        return 0

    def implied(self, row: "Row", step: int) -> int:
        """By weakening."""
        self.begin(b"j " if self.is_old else b"ia ")
        if self.is_old:
            self.write_step(step)
        self.write_row(row[0], row[1], row[2])
        if not self.is_old:
            self.write(b": ")
            self.write_step(step)
        return self.finish(b";\n", 1)

    def define(self, row: "Row", variable: int = 0) -> tuple[int, int, int]:
        """A variable that is true exactly if the row holds, and the steps `==>` and `<==`."""
        literals, weights, degree = positive(row)
        total = sum(weights)
        variable, degree = variable or self.fresh(), max(0, min(degree, total + 1))
        self.pause()
        self.depth += 1  # no ending may come between the two
        forward = self.redundant(([-variable, *literals], [degree, *weights], degree), -variable)
        literals, degree = [-each for each in literals], total - degree + 1
        backward = self.redundant(([variable, *literals], [degree, *weights], degree), variable)
        self.depth -= 1
        self.finish(b"", 0)
        return variable, forward, backward

    def redundant(self, row: "Row", witness: int) -> int:
        """A row that making one literal true satisfies, at no harm to any other."""
        self.begin(b"red ")
        self.write_row(row[0], row[1], row[2])
        return self.finish_redundant(witness)

    def suppose_not(self, row: "Row") -> int:
        """Opens a proof by contradiction, and returns the step of the negated row."""
        if self.is_old:  # or the public checker first watches recent steps under the supposition
            self.delete((self.rup(((), (), 0)),))
        self.begin(b"red " if self.is_old else b"pbc ")
        self.write_row(row[0], row[1], row[2])
        self.depth += 1
        if self.is_old:
            return self.finish(b"; ; begin\nproofgoal #1\n", 2)
        return self.finish(b": subproof\n", 1)

    def refute(self, hints: "Sequence[int]" = ()) -> int:
        """Closes it by unit propagation, and returns the step of the row."""
        conflict = self.clause((), hints)
        self.write(b"c " if self.is_old else b"qed : ")
        self.write_step(conflict)
        self.depth -= 1
        return self.finish(b"\nend\nend\n" if self.is_old else b";\n", 1)

    def combine(
        self,
        terms: "Iterable[tuple[int, int]]",
        axioms: "Iterable[tuple[int, int]]" = (),
        divisor: int = 1,
        saturate: bool = False,
    ) -> int:
        """The sum of multiples of steps and of literal axioms, divided, and then saturated."""
        derivation = Derivation()
        for step, factor in terms:
            if factor:
                derivation.add_step(step, factor)
        if not derivation.words.size:
            derivation.push(self.rup(((), (), 0)))
        for literal, factor in axioms:
            derivation.axiom(literal, factor)
        derivation.divide(divisor)
        if saturate:
            derivation.saturate()
        return self.derive(derivation)

    def derive(self, derivation: Derivation) -> int:
        words = derivation.words
        for word in range(0, words.size, 3):
            if words.at[word] == UNIT:
                self.unit(words.at[word + 1])
        self.begin(b"p " if self.is_old else b"pol ")
        for word in range(0, words.size, 3):
            kind, subject, number = words.at[word], words.at[word + 1], words.at[word + 2]
            if kind == PUSH:
                if subject:
                    self.write_step(subject)
                self._write_operand(words, word + 2, ord("*"))
            elif kind == AXIOM or kind == UNIT:  # noqa: SIM109
                if number:
                    if kind == AXIOM:
                        self.write_literal(subject)
                    else:
                        self.write_step(self.known_unit(subject))
                    self._write_operand(words, word + 2, ord("*"))
                    self._write_sign(ord("+"))
            elif kind == DIVIDE:
                self._write_operand(words, word + 2, ord("d"))
            elif kind == ADD:
                self._write_sign(ord("+"))
            elif kind == SATURATE:
                self._write_sign(ord("s"))
            else:
                self.write_literal(subject)
                self._write_sign(ord("w"))
        return self.finish_list(1)

    def delete(self, steps: "Sequence[int]") -> int:
        """Not in a subproof, where format 3.0 forbids it. The end of that deletes its steps."""
        if len(steps) and not self.depth:
            self.begin(b"del id ")
            for step in steps:
                self.write_step(step)
            self.finish_list(0)
        return 0

    def retire(self, steps: "Sequence[int]") -> int:
        """Deletes steps that may force a literal which nothing else does, but not in format 1.2.

        That format's public checker loses its watches when a deletion takes back such a literal.
        """
        return 0 if self.is_old else self.delete(steps)

    def assignment(self, keyword: bytes, model: bytes, steps: int) -> int:
        """A line with a value for each of the formula's variables, which adds so many steps."""
        self.begin(keyword)
        for variable in range(1, self.named + 1):
            self.write_literal(variable if model[variable - 1] else -variable)
        return self.finish_list(steps)

    def row_text(self, row: "Row") -> bytes:
        """Writes nothing."""
        start = self.text.size
        self.write_row(row[0], row[1], row[2])
        end, self.text.size = self.text.size, start
        return bytes(self.text.buffer[start:end])

    def line(self, text: bytes) -> int:
        """One that adds no step."""
        self.begin(text)
        return self.finish(b"\n", 0)

    def fork(self, number: int) -> None:
        """From now on this writes for a worker. Its step 0 is the latest solution's."""
        self.take()
        self.first_own, self.first_own_variable = self.last + 1, self.variables + 1
        self.suffix = b"w%d" % number

    def copy_of_main(self, step: int) -> int:
        """In a worker: a step of its own with the constraint of that one of the main process."""
        self.begin(b"p " if self.is_old else b"pol ")
        self.write_number(step)
        return self.finish_list(1)

    def merge(self, data: bytes, steps: int, own: "Renumbering", solution: int) -> int:
        """Appends a worker's text, which has so many steps."""
        self.pause()
        for step in range(self.last + 1, self.last + 1 + steps):
            own.steps.push(step)
        text, size, place = self.text, len(data), 0
        source: bytes = data
        while place < size:
            text.reserve(text.size + size - place)
            at, end = text.at, text.size
            while place < size and source[place] != _MARK:
                at[end] = source[place]
                end, place = end + 1, place + 1
            text.size = end
            if place < size:
                step, place = 0, place + 1
                while source[place] != ord(" "):
                    step, place = 10 * step + source[place] - ord("0"), place + 1
                self.write_number(own.step(step) if step else solution)
                place += 1
        return self.finish(b"", steps)

    # What follows makes a line piece by piece, for compiled code. Each piece ends with a space.

    def pause(self) -> int:
        if self.text.size > _CHUNK and not self.depth:
            self.commit()
        return 0

    def begin(self, keyword: bytes) -> int:
        self.pause()
        return self.write(keyword)

    def begin_rup(self) -> int:
        """Then the row; in format 3.0 perhaps `begin_hints` and steps; and `finish(b";\\n", 1)`."""
        return self.begin(b"u " if self.is_old else b"rup ")

    def begin_hints(self) -> int:
        return self.write(b": ~ ")

    def finish(self, ending: bytes, steps: int) -> int:
        """Returns the last step."""
        if self.last > _LAST_STEP - steps:
            raise OverflowError("the proof has passed 2^31 steps")
        self.write(ending)
        self.last += steps
        if not self.depth:
            self.whole, self.last_whole = self.text.size, self.last
        return self.last

    def finish_list(self, steps: int) -> int:
        return self.finish(b"\n" if self.is_old else b";\n", steps)

    def finish_redundant(self, witness: int) -> int:
        self.write(b"; " if self.is_old else b": ")
        self.write_literal(abs(witness))
        self.write(b"-> 1 " if witness > 0 else b"-> 0 ")
        return self.finish_list(1)

    def write(self, word: bytes) -> int:
        text, size = self.text, len(word)
        self._make_room(size)
        for place in range(size):
            text.at[text.size + place] = word[place]
        text.size += size
        return 0

    def write_row(
        self, literals: "Sequence[int]", coefficients: "Sequence[int]", degree: int
    ) -> int:
        for term in range(len(literals)):
            if coefficients[term]:
                self.write_integer(coefficients[term])
                self.write_literal(literals[term])
        self.write(b">= ")
        return self.write_integer(degree)

    def write_term(self, coefficient: int, literal: int) -> int:
        self.write_number(coefficient)
        return self.write_literal(literal)

    def write_integer(self, number: int) -> int:
        if -NARROW < number < NARROW:
            return self.write_number(number)
        return self.write(format_integer(number).encode() + b" ")

    def write_number(self, number: int) -> int:
        """A narrow one."""
        self._make_room(22)
        at, end = self.text.at, self.text.size
        if number < 0:
            at[end], end, number = ord("-"), end + 1, -number
        end, power = end + 1, 10
        while power <= number:
            end += 1
            if power >= NARROW // 10:
                break
            power *= 10
        at[end], self.text.size = ord(" "), end + 1
        while True:
            end, rest = end - 1, number // 10
            at[end], number = ord("0") + number - 10 * rest, rest
            if not number:
                return 0

    def write_step(self, step: int) -> int:
        if step >= self.first_own or not step:
            if not self.suffix and not step:
                raise RuntimeError("internal error: a proof step is missing")
            self.text.push(_MARK)
        return self.write_number(step)

    def write_literal(self, literal: int) -> int:
        text, variable = self.text, abs(literal)
        if variable > self.named:
            return self._write_fresh(literal)
        start, end = self.name_ends.at[variable - 1], self.name_ends.at[variable]
        self._make_room(end - start + 1)
        at, size, names = text.at, text.size, self.names.at
        at[size] = ord("~")
        size += literal < 0
        for place in range(start, end):
            at[size + place - start] = names[place]
        text.size = size + end - start
        return 0

    def _write_fresh(self, literal: int) -> int:
        if literal < 0:
            self.text.push(ord("~"))
        self.write(self.prefix)
        self.write_number(abs(literal))
        if abs(literal) >= self.first_own_variable:
            self.text.size -= 1
            self.write(self.suffix)
            self.text.push(ord(" "))
        return 0

    def _make_room(self, size: int) -> int:
        if self.text.size + size > self.text.room:
            self.text.reserve(self.text.size + size + _CHUNK // 4)
        return 0

    def _write_sign(self, sign: int) -> int:
        self._make_room(2)
        text = self.text
        text.at[text.size], text.at[text.size + 1] = sign, ord(" ")
        text.size += 2
        return 0

    def _write_operand(self, words: Integers, word: int, sign: int) -> int:
        if words.at[word] == 1:
            return 0
        if words.at[word] == WIDE:
            self.write_integer(words.get(word))
        else:
            self.write_number(words.at[word])
        return self._write_sign(sign)

    def _finish_rup(self, hints: "Sequence[int]") -> int:
        if len(hints) and not self.is_old:
            self.begin_hints()
            for step in hints:
                self.write_step(step)
        return self.finish(b";\n", 1)


class Renumbering:
    """The steps of the main proof for those of a worker, which start at `first`."""

    def __init__(self, first: int) -> None:
        self.first, self.steps = first, Ints()

    def step(self, step: int) -> int:
        renumbered: int = step if step < self.first else self.steps.at[step - self.first]
        return renumbered


def positive(row: "Row") -> tuple[list[int], list[int], int]:
    """The same row with each variable once, and positive coefficients."""
    literals, weights, constant = merged(list(row[0]), list(row[1]))
    degree: int = row[2] - constant
    for term in range(len(literals)):
        if weights[term] < 0:
            literals[term], weights[term] = -literals[term], -weights[term]
            degree += weights[term]
    return literals, weights, degree
