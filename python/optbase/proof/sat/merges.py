# cython: annotation_typing=False, infer_types=True, auto_pickle=False
# cython: binding=False
"""Claims on the outputs of merges, in each form of encoding/merger.py.

The merges are made again, which finds the same gates. Where a merge takes every r-th wire of a
count, those wires count a quotient of it.
"""

from optbase.encoding.gates import ALWAYS, NEVER
from optbase.encoding.merger import BY_RESIDUE, CROSSED, DIRECT, Merger
from optbase.proof.sat.claims import Claim, Prover
from optbase.proof.sat.counts import Remainder, added

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from optbase.proof.sat.claims import Terms
    from optbase.proof.sat.counts import Links

    Cases = list[list[Claim]]

_MOST_TERMS = 16  # of a count that is merged as it is


class Count:
    """Claim i says that `terms` exceed `floor` + i. By `links` they are at most the inputs."""

    def __init__(
        self, terms: "Terms", floor: int, claims: "list[Claim]", links: "Links | None" = None
    ) -> None:
        self.terms, self.floor, self.claims, self.links = terms, floor, claims, links or {}

    def window(self, skip: int, size: int) -> "Count":
        return Count(self.terms, self.floor + skip, self.claims[skip:size])


def divided(prover: Prover, claims: "list[Claim]", step: int, divisor: int) -> "list[Claim]":
    """The same wires' claims on a quotient. `step` says how much it is at least."""
    proof, found = prover.proof, []
    for claim in claims:
        terms = [(step, 1), (claim.step, claim.factor if claim.step else 0)]
        found.append(Claim(claim.wire, prover.keep(proof.combine(terms, (), divisor))))
    return found


class Merges(Merger):
    """Follows `merger`. In the place of a list of wires it takes and gives one `Count`."""

    def __init__(self, prover: Prover, merger: Merger) -> None:
        self._prover, self._merger = prover, merger

    def _merged(self, left: "Any", right: "Any", first: int, stride: int, count: int) -> "Any":
        sides = [self._short(side) if left and right else side for side in left + right]
        a, b = sides if right and left else (sides[0], Count({}, 0, []))
        first += a.floor + b.floor
        claims = self._claims(a, b, first, stride, count)
        return [Count(added([a.terms, b.terms]), first - 1, claims, added([a.links, b.links]))]

    def _short(self, count: Count) -> Count:
        if len(count.terms) <= _MOST_TERMS:
            return count
        rest = Remainder(self._prover, count.terms)
        terms = rest.quotient(1)
        claims = divided(self._prover, count.claims, rest.high, 1)
        return Count(terms, count.floor, claims, count.links | {rest.low: 1})

    def _claims(self, a: Count, b: Count, first: int, stride: int, count: int) -> "list[Claim]":
        """That `a` and `b` add up to `first`, `first + stride` and so on."""
        below = a.floor + b.floor
        most = below + len(a.claims) + len(b.claims)
        wanted = range(first, first + count * stride, stride)
        inside = [degree for degree in wanted if below < degree <= most]
        claims = [Claim(ALWAYS) for degree in wanted if degree <= below]
        if inside:
            last = inside[-1] - below
            sizes = min(len(a.claims), last), min(len(b.claims), last)
            a = a.window(max(0, inside[0] - below - sizes[1] - 1), sizes[0])
            b = b.window(max(0, inside[0] - a.floor - b.floor - len(a.claims) - 1), sizes[1])
            if len(a.claims) < len(b.claims):
                a, b = b, a
            claims += self._inside(a, b, inside, stride)
        return claims + [Claim(NEVER)] * (count - len(claims))

    def _inside(self, a: Count, b: Count, degrees: "list[int]", stride: int) -> "list[Claim]":
        prover, below = self._prover, a.floor + b.floor
        first, count = degrees[0] - below, len(degrees)
        if not b.claims:
            return [a.claims[degree - below - 1] for degree in degrees]
        form = self._merger.form(len(a.claims), len(b.claims), first, stride, count)
        start = len(prover.trail)
        terms = added([a.terms, b.terms])
        facts: list[int] = []
        guards: list[tuple[int, list[int]]] = []
        if form == DIRECT:
            cases = [_splits(a.claims, b.claims, degree - below) for degree in degrees]
        else:
            radix = stride if form == BY_RESIDUE else 2
            ours, theirs = (
                self._split(a, radix, facts, guards),
                self._split(b, radix, facts, guards),
            )
            if form == BY_RESIDUE:
                cases = self._of_residues(ours, theirs, first, count)
            else:
                cases = self._of_halves(ours, theirs, first, form == CROSSED, count)
        wires = [prover.any_of(each) for each in cases]
        given = [self._discharge(guard, wires, cases, start) for guard in guards]
        if not facts and _is_input(a) and _is_input(b) and len(terms) == 2:
            prover.trail.extend(steps := [prover.wiring.forward(wire) for wire in wires])
            return [Claim(*pair) for pair in zip(wires, steps, strict=True)]
        return [
            prover.prove(wires[index], cases[index], terms, degrees[index], facts, given)
            for index in range(count)
        ]

    def _split(
        self, count: Count, radix: int, facts: "list[int]", guards: "list[tuple[int, list[int]]]"
    ) -> "list[Count]":
        """Every `radix`-th wire, from the first, from the second, and so on. Together they count
        no more than the whole does above its floor, which `facts` gets the step of.

        That needs the count to reach its floor. So it is raised to it, unless a guard is true.
        """
        prover, proof = self._prover, self._prover.proof
        terms, floor, low, axioms = count.terms, count.floor, 0, []
        if floor:
            guard, low, backward = proof.define((list(terms), list(terms.values()), floor))
            steps = [[(backward, 1), (c.step, c.factor if c.step else 0)] for c in count.claims]
            guards.append((guard, [prover.keep(proof.combine(each)) for each in steps]))
            terms, axioms = terms | {-guard: floor}, [(-guard, floor)]
            if floor > sum(count.terms.values()) + 1:  # the definition has a lower degree
                low = prover.keep(proof.rup((list(terms), list(terms.values()), floor), [low]))
        rest, found = Remainder(prover, terms, -floor, low), []
        for start, (part, step) in enumerate(rest.residues(radix)):
            step = prover.keep(proof.combine([(step, 1)], axioms)) if axioms else step
            found.append(Count(part, 0, divided(prover, count.claims[start::radix], step, radix)))
        facts.append(rest.low)
        return found

    def _discharge(
        self, guard: "tuple[int, list[int]]", wires: "list[int]", cases: "list[Cases]", start: int
    ) -> int:
        """Each output needs a wire above the floor, and so implies the guard."""
        prover = self._prover
        for wire, each in zip(wires, cases, strict=True):
            prover.prepare(wire, each)
        literals = [-prover.wiring.literal(wire) for wire in sorted(set(wires) - {NEVER})]
        row = [guard[0], *literals], [len(literals)] + [1] * len(literals), len(literals)
        return prover.keep(prover.proof.rup(row, guard[1] + prover.trail[start:]))

    def _of_halves(
        self, ours: "list[Count]", theirs: "list[Count]", first: int, crossed: int, count: int
    ) -> "list[Cases]":
        low = (first + crossed) >> 1
        pairs = ((first + count - 1 + crossed) >> 1) - low + 1
        odd = self._claims(ours[0], theirs[crossed], low + 1 - crossed, 1, pairs)
        even = self._claims(ours[1], theirs[1 - crossed], low, 1, pairs)
        cases = []
        for k in range(first + crossed, first + crossed + count):
            pair = odd[(k >> 1) - low], even[(k >> 1) - low]
            doubled = [[Claim(claim.wire, claim.step, 2 * claim.factor)] for claim in pair]
            cases.append(_possible([list(pair)] if k & 1 else doubled))
        return cases

    def _of_residues(
        self, ours: "list[Count]", theirs: "list[Count]", first: int, count: int
    ) -> "list[Cases]":
        radix, parts = len(ours), []
        tare = -first % radix
        for s in range(radix):
            shift = tare + radix - 1 - s
            low = (first + tare) // radix - shift // radix
            parts.append(self._claims(ours[-1 - s], theirs[-1 - shift % radix], low, 1, count))
        return [_possible([list(case)]) for case in zip(*parts, strict=True)]


def _is_input(count: Count) -> bool:
    return len(count.claims) == 1 and not count.claims[0].step and sum(count.terms.values()) == 1


def _possible(cases: "Cases") -> "Cases":
    return [
        [claim for claim in case if claim.wire != ALWAYS]
        for case in cases
        if NEVER not in [claim.wire for claim in case]
    ]


def _splits(a: "Sequence[Claim]", b: "Sequence[Claim]", k: int) -> "Cases":
    """The terms of a direct merge's output."""
    low, high = max(0, k - len(b)), min(len(a), k)
    cases, repeat = [], False
    for i in range(low, high + 1):
        case = [a[i - 1]] if i else []
        covered = False
        if i < k:
            case.append(b[k - i - 1])
            covered = i > low and not repeat and _wire(b, k - i - 1) == _wire(b, k - i)
        repeat = 0 < i < high and _wire(a, i - 1) == _wire(a, i)
        if not covered and not repeat:
            cases.append(case)
    return cases


def _wire(claims: "Sequence[Claim]", index: int) -> int:
    claim = claims[index]
    return claim.wire
