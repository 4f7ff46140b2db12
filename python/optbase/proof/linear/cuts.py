"""Derives the cuts that the separator has chosen.

Mixed-integer rounding is no rule of the format. It is a proof by contradiction: with the cut's
negation, one division puts a sum of integers on one side of a split, which the negation refutes.
"""

from __future__ import annotations

from optbase.proof.derivation import Derivation
from optbase.proof.linear.sides import divided

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.cuts import Cut, Rounding, Source
    from optbase.lp.gomory import Gomory
    from optbase.portfolio.shared import Inequality
    from optbase.proof.linear.trail import Trail


class Cuts:
    """The method for each kind of cut returns a new step for it as it was found."""

    def __init__(self, trail: Trail) -> None:
        self.trail, self.proof, self.sides = trail, trail.proof, trail.sides
        self.decode = trail.sides.form.decode

    def derive(self, row: int, source: Source) -> None:
        """The row is its source without the root's literals, saturated and divided."""
        cut, rule, evidence, divisor = source
        step = getattr(self, rule)(cut, *evidence)
        derivation, domain = Derivation(step), self.trail.domain
        for weight, code in cut[0]:
            if not domain.is_free(code >> 1):
                add = derivation.axiom if domain.is_true(code) else derivation.unit
                add(self.decode([code ^ 1])[0], weight)
        derivation.saturate()
        derivation.divide(divisor)
        self.sides[2 * row] = self.sides.own(self.proof.derive(derivation))
        self.proof.delete((step,))

    def lemma(self, _: Cut, step: int) -> int:
        return self.proof.combine([(step, 1)])

    def rounding(self, cut: Cut, side: int, row: Cut, rounding: Rounding) -> int:
        proof, (terms, bound), (divisor, complemented) = self.proof, row, rounding
        remainder = (bound - sum([w for w, code in terms if code in complemented])) % divisor
        signed = [(-w, code ^ 1) if code in complemented else (w, code) for w, code in terms]
        raised = [(code, -w % divisor) for w, code in signed if w % divisor >= remainder]
        step, axioms = self.sides[side], self._axioms(raised)
        negation = proof.suppose_not(self._inequality(cut))
        split = proof.combine([(step, 1), (negation, 1)], axioms, divisor - remainder)
        return proof.refute([proof.combine([(split, remainder), (negation, 1)])])

    def gomory(self, cut: Cut, gomory: Gomory, column: int) -> int:
        """Finds it again, for its multipliers."""
        proof, sides = self.proof, self.sides
        gomory.cut(column, len(cut[0]))
        axioms = self._axioms(gomory.column_shares())
        above, below = [], []
        for side, weight, excess in gomory.row_shares():
            first, second = gomory.rising * weight - excess, gomory.falling * weight + excess
            if first and sides[side ^ (first < 0)]:
                above.append((sides[side ^ (first < 0)], abs(first)))
            elif first:
                literals, weights, _ = sides.read(side ^ (first < 0))
                axioms += zip(literals, [abs(first) * each for each in weights], strict=True)
            if second and sides[side ^ (second < 0)]:
                below.append((sides[side ^ (second < 0)], abs(second)))
        negation = proof.suppose_not(self._inequality(gomory.long_cut()))
        split = proof.combine([(negation, gomory.rising), *above], axioms, gomory.modulus)
        conflict = proof.combine([(split, gomory.modulus), (negation, gomory.falling), *below])
        long = proof.refute([conflict])
        saturated = proof.combine([(long, 1)], saturate=True)
        step = divided(proof, saturated, self._inequality(cut), gomory.divisor)
        proof.delete((long, saturated))
        return step

    def clique(self, cut: Cut) -> int:
        """If two of its members were true, each would be false, for it excludes all others.

        Where propagation shows that only one way round, a clause shows it the other way.
        """
        proof, domain, size = self.proof, self.trail.domain, self.trail.domain.size
        members = {code ^ 1: self.decode([code])[0] for _, code in cut[0]}
        hints, missed = {}, {}
        for member in members:
            is_possible = domain.assume(member)
            hints[member] = self.trail.hints()
            others = members if is_possible else ()
            missed[member] = [x for x in others if x != member and not domain.is_true(x ^ 1)]
            domain.undo(size)
        negation, units = proof.suppose_not(self._inequality(cut)), []
        for member, false in members.items():
            pairs = [proof.clause((false, members[each]), hints[each]) for each in missed[member]]
            units.append(proof.clause((false,), [*hints[member], *pairs, negation]))
        return proof.refute([*units, negation])

    def _inequality(self, cut: Cut) -> Inequality:
        terms, bound = cut
        return self.decode([code for _, code in terms]), [weight for weight, _ in terms], bound

    def _axioms(self, shares: list[tuple[int, int]]) -> list[tuple[int, int]]:
        literals = self.decode([code for code, _ in shares])
        return list(zip(literals, [factor for _, factor in shares], strict=True))
