"""Claims on a chain of sorters in any base.

A sorter's inputs add up to an integer, whose quotient by the radix bounds the carries. Weighted by
the products of the radices, those relations add up to the sum that the chain encodes.
"""

from optbase.encoding.gates import NEVER
from optbase.encoding.network import Network
from optbase.proof.sat.claims import Claim, Prover
from optbase.proof.sat.counts import Remainder, added
from optbase.proof.sat.merges import Count, Merges, divided

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from optbase.encoding.chain import Chain, Stage
    from optbase.encoding.merger import Merger
    from optbase.proof.sat.counts import Links
    from optbase.proof.sat.wiring import Wiring


class ChainClaims(Network):
    """Builds the chain again, with one `Count` in the place of each list of wires.

    counts: for each sorter that is read, by its weight: its carries, or the outputs at the top.
    links: by that weight too. They say that the digits and the tare up to there are worth at least
        those carries; at the top, that the whole sum and tare are worth at least its count.
    tares: for each variable of a tare, its weight and its steps forward and backward.
    """

    def __init__(
        self, wiring: "Wiring", merger: "Merger", chain: "Chain", tares: "list[list[int]]"
    ) -> None:
        widest = max([sum(map(len, group.values())) for group in chain.groups], default=1)
        self.prover = Prover(wiring, 8 * widest * sum([stage.inputs for stage in chain.stages]))
        super().__init__(Merges(self.prover, merger), wiring.gates)
        self.counts: dict[int, Count] = {}
        self.links: dict[int, Links] = {}
        self.tares: dict[int, tuple[int, int, int]] = {}
        self._chain, self._wiring = chain, wiring
        self._links: Links = {}
        self.build(chain, tares)

    def singles(self, literals: "list[int]") -> "Any":
        return [
            (1, 0, [Count({self._wiring.literal(wire): 1}, 0, [Claim(wire)])])
            for wire in self.gates.inputs(literals)
        ]

    def repeated(self, count: "Any", times: int) -> "Any":
        size, floor, (once,) = count
        claims = [Claim(each.wire, each.step, each.factor * times) for each in once.claims]
        claims = [claim for claim in claims for _ in range(times)]
        terms, links = added([once.terms], times), added([once.links], times)
        return size * times, floor * times, [Count(terms, floor * times, claims, links)]

    def largest_digit(self, stage: "Stage", index: int, group: "list[tuple[int, int]]") -> "Any":
        """It is no more than the sum of the digits, whether or not at most one literal is true."""
        size, _, wires = super().largest_digit(stage, index, group)
        terms, cases = {}, dict[int, list[list[Claim]]]()
        for weight, literals in self._chain.groups[index].items():
            for wire in self.gates.inputs(literals) if stage.digit(weight) else ():
                terms[self._wiring.literal(wire)] = stage.digit(weight)
                cases.setdefault(stage.digit(weight), []).append([Claim(wire)])
        claims = [Claim(NEVER)]
        for digit in range(size, 0, -1):
            claim = claims[-1]
            if digit in cases:
                above = [[claim]] if claim.wire != NEVER else []
                claim = self.prover.prove(wires[digit - 1], above + cases[digit], terms, digit)
            claims.append(claim)
        return size, 0, [Count(terms, 0, claims[:0:-1])]

    def sort(self, stage: "Stage", parts: "Any", tare: "list[int]") -> "Any":
        prover, proof, radix = self.prover, self.prover.proof, stage.radix
        links = added([part[2][0].links for part in parts])
        if tare and radix:
            rest = Remainder(prover, added([part[2][0].terms for part in parts]))
            terms = rest.quotient(radix)
            parts.append((len(tare), 0, [self._tare(stage, rest, tare)]))
        count: Any = super().sort(stage, parts, [])[0]
        if tare and radix:
            inside = added([count.links, added([links], -1)])
            step = prover.keep(proof.combine([(rest.high, 1), *inside.items()]))
        elif radix:
            rest, links = Remainder(prover, count.terms, stage.tare), count.links
            terms, step = rest.quotient(radix), rest.bound()
        if radix:
            floor = (stage.outputs.start - 1) // radix
            count = Count(terms, floor, divided(prover, count.claims, step, radix))
            links = links | {rest.low: 1} if rest.low else links
        else:
            links = count.links
        self._links = added([self._links, added([links], stage.weight)])
        self.counts[stage.weight], self.links[stage.weight] = count, self._links
        return [count]

    def _tare(self, stage: "Stage", rest: Remainder, variables: "list[int]") -> Count:
        """A free variable has no place in a proof. So the tare is defined as the largest that adds
        no carry: its digit complements what the quotient has left."""
        terms, claims = rest.complement(len(variables)), []
        for least, variable in enumerate(variables, 1):
            row = list(terms), list(terms.values()), least
            literal, forward, backward = self.prover.proof.define(row)
            self._wiring.trace.name(variable, literal)
            self.tares[variable] = stage.weight, forward, backward
            claims.append(Claim(self.gates.input(variable), forward))
        return Count(terms, 0, claims)
