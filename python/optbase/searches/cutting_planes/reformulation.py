"""Core-guided search with cardinality cores, after Devriendt and others (2021).

If k of a core's literals must be true, k times their least weight moves into the bound, and new
variables, made one at a time, count the true ones beyond k at that weight.
"""

from _heapq import heapify, heappop, heappush

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.searches.cutting_planes.engine import Engine
    from optbase.searches.cutting_planes.reformulation_proof import ReformulationProof


class Counter:
    """Output i, from 0, says that more than `least + i` of `literals` are true."""

    __slots__ = ("definitions", "least", "literals", "outputs", "weight")

    def __init__(self, literals: list[int], least: int, weight: int) -> None:
        self.literals, self.least, self.weight = literals, least, weight
        self.outputs: list[int] = []
        self.definitions: list[int] = []


class Reformulation:
    """The objective is at least `bound` plus the `weights` of the true literals.

    The engine assumes that those of weight `stratum` or more are false. All methods need it at the
    root.
    """

    def __init__(self, engine: "Engine", terms: dict[int, int], offset: int) -> None:
        self.engine, self.weights, self.bound = engine, terms, offset
        self.counters: list[Counter] = []
        self.work = 30 * len(terms)
        self.stratum = max(terms.values(), default=0) + 1
        self._by_output: dict[int, Counter] = {}  # the last of each
        self._heaviest = [(-weight, literal) for literal, weight in terms.items()]
        heapify(self._heaviest)
        self.proof: ReformulationProof | None = None
        if log := engine.constraints.log:
            from optbase.searches.cutting_planes import reformulation_proof

            self.proof = reformulation_proof.ReformulationProof(log, len(terms))
        self.lower_stratum()

    def take_work(self) -> int:
        work, self.work = self.work, 0
        return work

    def lower_stratum(self) -> None:
        lighter = [weight for weight in self.weights.values() if weight < self.stratum]
        self.stratum = (max(lighter, default=1) + 1) // 2
        for literal, weight in self.weights.items():
            if weight >= self.stratum:
                self.engine.assume(-literal)
        self.work += 15 * len(self.weights)

    def take_in(self, units: list[int]) -> None:
        """Literals that the root has fixed."""
        self.work += 10 * len(units)
        for literal in units:
            if self.proof:
                self.proof.fix(literal, self.weights.get(literal, 0), self.weights.get(-literal, 0))
            if literal in self.weights:
                self.bound += self.weights[literal]
                self._lighten(literal, self.weights[literal])
            elif -literal in self.weights:
                del self.weights[-literal]

    def reformulate(self, core: list[int], least: int, step: int) -> None:
        weight = min([self.weights[literal] for literal in core])
        self.bound += least * weight
        self.work += 500 + 60 * len(core)
        for literal in core:
            self._lighten(literal, weight)
        self.counters.append(Counter(core, least, weight))
        if self.proof:
            self.proof.add_core(self.counters[-1], step)
        self._extend(self.counters[-1])

    def can_harden(self, cutoff: int) -> bool:
        return bool(self._heaviest) and -self._heaviest[0][0] >= cutoff - self.bound

    def harden(self, cutoff: int) -> list[int]:
        """Fixes each literal that would take the objective to the cutoff, and returns the units."""
        heaviest, gap, units = self._heaviest, cutoff - self.bound, []
        while heaviest and -heaviest[0][0] >= gap:
            literal = heappop(heaviest)[1]
            self.work += 100
            if literal not in self.weights:
                continue
            if self.weights[literal] >= gap:
                self.engine.constraints.fix(-literal)
                units.append(-literal)
            else:
                heappush(heaviest, (-self.weights[literal], literal))
        return units

    def _lighten(self, literal: int, amount: int) -> None:
        self.weights[literal] -= amount
        if self.weights[literal] < self.stratum:
            self.engine.retract(-literal)
        if not self.weights[literal]:
            del self.weights[literal]
            if literal in self._by_output:
                self._extend(self._by_output.pop(literal))

    def _extend(self, counter: Counter) -> None:
        """Defines the next output, if the literals have room for it."""
        engine, literals, outputs = self.engine, counter.literals, counter.outputs
        room = len(literals) - counter.least - len(outputs)
        if not room:
            return
        output, constraints = engine.variables + 1, engine.constraints
        engine.grow(output)
        outputs.append(output)
        steps = self.proof.extend(counter) if self.proof else (0, 0, 0)
        if len(outputs) > 1:
            constraints.add([outputs[-2], -output], [1, 1], 1, steps[0])
        for definition in counter.definitions:
            constraints.supersede(definition)
        terms = literals + [-each for each in outputs]
        ones, at_least = [1] * len(terms), counter.least + len(outputs)
        at_most = len(literals) - counter.least
        counter.definitions = [
            constraints.add(terms, ones, at_least, steps[1]),
            constraints.add([-each for each in terms], [*ones[1:], room], at_most, steps[2]),
        ]
        self.work += 500 + 20 * len(terms)
        self.weights[output], self._by_output[output] = counter.weight, counter
        heappush(self._heaviest, (-counter.weight, output))
        if counter.weight >= self.stratum:
            engine.assume(-output)
