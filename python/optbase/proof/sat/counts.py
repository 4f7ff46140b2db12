# cython: annotation_typing=False, infer_types=True, auto_pickle=False, binding=False
"""Integers in the proof: sums of literals, and their quotients as new variables.

A claim states its sum in full, so long sums are replaced by their binary digits.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from optbase.proof.sat.claims import Prover, Terms

    Links = dict[int, int]
    """A factor for each of some steps. Their sum says that one sum is at most another."""


def added(sums: "Iterable[Terms]", factor: int = 1) -> "Terms":
    """A multiple of the sum of several sums. It serves for links too."""
    total: Terms = {}
    for terms in sums:
        if factor == 1 and not total:
            total = terms.copy()
            continue
        for key, weight in terms.items():
            total[key] = total.get(key, 0) + weight * factor
    return total


class Remainder:
    """What is left of `terms` plus `constant` as digits are taken from it, largest first.

    The step `low` says that it is at least 0, and `high` that it is at most `most`. Either is 0
    while that goes without saying.
    """

    def __init__(self, prover: "Prover", terms: "Terms", constant: int = 0, low: int = 0) -> None:
        self._prover = prover
        self._terms, self._constant = terms.copy(), constant
        self.low, self.high = low, 0
        self.most = sum(terms.values()) + constant

    def quotient(self, divisor: int) -> "Terms":
        """Takes the whole quotient. Its digits add up to just the largest that it can be."""
        most = self.most // divisor
        weights: list[int] = []
        while most > sum(weights):
            weights.append(min(sum(weights) + 1, most - sum(weights)))
        return {self.digit(divisor * weight): weight for weight in reversed(weights)}

    def digit(self, weight: int) -> int:
        """A new variable that takes `weight` if that is there. The last are its `definitions`."""
        terms = self._terms
        row = list(terms), list(terms.values()), weight - self._constant
        variable, forward, backward = self._prover.proof.define(row)
        self.definitions = forward, backward
        terms[variable] = -weight
        self.most = max(weight - 1, self.most - weight)
        self.low = self._by_cases(terms, -self._constant, self.low, forward)
        self.high = self._at_most(terms, self.most, self.high, backward)
        return variable

    def complement(self, whole: int) -> "Terms":
        """Takes all that is left, which must be at most `whole`. Returns what that lacks of it."""
        self.most = whole
        return {-digit: weight for digit, weight in self.quotient(1).items()}

    def residues(self, divisor: int) -> "list[tuple[Terms, int]]":
        """Takes the quotient, and the rest one by one. For each j from 1 to `divisor`: how many of
        j, j + divisor and so on the whole reaches, and the step that it is no less."""
        quotient = self.quotient(divisor)
        rest, high, found = self._terms.copy(), self.bound(), []
        for below in range(divisor - 1):
            digit = self.digit(1)
            step = self._at_most(rest | {digit: -divisor}, below, high, self.definitions[1])
            found.append((quotient | {digit: 1}, step))
        return [*found, (quotient, high)]

    def bound(self) -> int:
        """`high`, also where it goes without saying."""
        if self.high:
            return self.high
        axioms = [(-literal, weight) for literal, weight in self._terms.items()]
        return self._prover.keep(self._prover.proof.combine([], axioms))

    def _at_most(self, terms: "Terms", most: int, known: int, definition: int) -> int:
        return self._by_cases(added([terms], -1), self._constant - most, known, definition)

    def _by_cases(self, terms: "Terms", degree: int, known: int, definition: int) -> int:
        """A row that follows from `known` for one value of a digit, and else by its definition."""
        proof = self._prover.proof
        negation = proof.suppose_not((list(terms), list(terms.values()), degree))
        hints = [negation, definition]
        hints += [proof.combine([(negation, 1), (step, 1)]) for step in (known, definition) if step]
        return self._prover.keep(proof.refute(hints))
