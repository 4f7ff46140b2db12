# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""A derivation by cutting planes, in reverse Polish notation: what one `pol` line holds."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import WIDE
from optbase.problem.store import Integers

if not cython.compiled:
    from optbase.proof.operations import ADD, AXIOM, DIVIDE, PUSH, SATURATE, UNIT, WEAKEN


class Derivation:
    """Each operation is three words: its kind, a step or a literal, and a number of any size."""

    def __init__(self, step: int = 0) -> None:
        """It starts from this step, if one is given."""
        self.words = Integers()
        if step:
            self.push(step)

    def __len__(self) -> int:
        return self.words.size // 3

    def restart(self, step: int) -> int:
        self.words.size = 0
        return self.put(PUSH, step, 1)

    def push(self, step: int) -> int:
        return self.put(PUSH, step, 1)

    def add(self) -> int:
        """Adds the two constraints on top."""
        return self.put(ADD, 0, 1)

    def add_step(self, step: int, factor: int) -> int:
        """Adds a multiple of a step to the constraint on top, or starts from it."""
        is_first = not self.words.size
        self._put_any(PUSH, step, factor)
        return 0 if is_first else self.add()

    def multiply(self, factor: int) -> int:
        return self._put_any(PUSH, 0, factor)

    def divide(self, divisor: int) -> int:
        return self._put_any(DIVIDE, 0, divisor)

    def saturate(self) -> int:
        return self.put(SATURATE, 0, 1)

    def axiom(self, literal: int, factor: int) -> int:
        """Adds a multiple of `literal >= 0`, which weakens."""
        return self._put_any(AXIOM, literal, factor)

    def unit(self, literal: int, factor: int) -> int:
        """Adds a multiple of `literal >= 1`, which `Writer.unit` must be able to give."""
        return self._put_any(UNIT, literal, factor)

    def weaken(self, variable: int) -> int:
        """Until the variable is gone."""
        return self.put(WEAKEN, abs(variable), 1)

    def extend(self, other: "Derivation") -> int:
        words, start = self.words, self.words.size
        words.size += other.words.size
        words.reserve(words.size)
        for word in range(other.words.size):
            words.at[start + word] = other.words.at[word]
            if other.words.at[word] == WIDE:
                words.put(start + word, other.words.get(word))
        return 0

    def put(self, kind: int, subject: int, number: int) -> int:
        """Any operation, with a narrow number."""
        words, end = self.words, self.words.size
        if end + 3 > words.room:
            words.reserve(end + 3)
        words.at[end], words.at[end + 1], words.at[end + 2] = kind, subject, number
        words.size = end + 3
        return 0

    def _put_any(self, kind: int, subject: int, number: int) -> int:
        self.put(kind, subject, 0)
        return self.words.put(self.words.size - 1, number)
