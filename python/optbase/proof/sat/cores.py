"""The reformulation of core-guided search in the proof (Berg and others, 2023).

An output of a totalizer equals "at least so many of the literals below". Each core is kept as the
fact that its literals add up to 1 plus the outputs that it has so far, or more. The facts, each
times its core's weight, add up to the reformulation.
"""

from optbase.proof.sat.premises import Defined
from optbase.proof.sat.trace import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.proof.sat.cnf import CertifiedCnf
    from optbase.proof.sat.counts import Links
    from optbase.proof.sat.trace import Clause, Trace
    from optbase.searches.totalizer import Totalizer

_BLOCK = 32  # cores whose sum is kept as one step


class _TotalizerClauses(Source):
    def __init__(self, trace: "Trace", totalizer: "Totalizer") -> None:
        self._trace, self._totalizer = trace, totalizer
        self._outputs: dict[int, Defined] = {}

    def output(self, variable: int) -> Defined:
        if variable not in self._outputs:
            for each, literals, count in self._totalizer.meanings():
                if each not in self._outputs:
                    row = literals, [1] * len(literals), count
                    self._outputs[each] = Defined(self._trace, row)
        return self._outputs[variable]

    def define(self, variable: int) -> int:
        return self.output(variable).define(variable)

    def step(self, index: int, literals: "list[int]") -> int:
        steps = [self.output(literals[-1]).definition[2]]
        steps += [self._outputs[-x].definition[1] for x in literals[:-1] if -x in self._outputs]
        if len(steps) == 1:
            return self._trace.clause(literals, steps)
        total = self._trace.proof.combine([(step, 1) for step in steps])
        step = self._trace.clause(literals, [total])
        self._trace.proof.retire([total])
        return step


class Reformulation:
    """Each core is known by the list that holds its literals."""

    def __init__(self, cnf: "CertifiedCnf") -> None:
        self._cnf, self._proof = cnf, cnf.proof
        self._cores: dict[int, tuple[int, list[int]]] = {}  # its place, and the list, by its id
        self._facts: list[tuple[int, int]] = []  # with the weight
        self._blocks: dict[int, int] = {}
        self._sources: dict[int, _TotalizerClauses] = {}

    def add(self, core: "list[int]", weight: int, refutation: "Clause | None") -> int:
        """Returns the step for `Shared.raise_bound`."""
        trace = self._cnf.trace
        assert refutation is not None
        self._cores[id(core)] = len(self._facts), core
        self._replace(len(self._facts), trace.clause(core, [trace.step(refutation)]), weight)
        return self._cnf.bound(self._links())

    def step(self, core: "list[int]") -> int:
        """Of its clause, before it has any output."""
        return self._facts[self._cores[id(core)][0]][0]

    def output(self, totalizer: "Totalizer", count: int) -> int:
        """Grows the totalizer of a core by its next output, and returns that."""
        cnf, place = self._cnf, self._cores[id(totalizer.literals)][0]
        if place not in self._sources:
            self._sources[place] = _TotalizerClauses(cnf.trace, totalizer)
        cnf.announce(self._sources[place])
        output = totalizer.at_least(count, cnf)
        (fact, weight), forward = self._facts[place], self._sources[place].output(output)
        terms = [(fact, count - 1), (forward.definition[1], 1)]
        self._replace(place, self._proof.combine(terms, (), count), weight)
        return output

    def harden(self, literals: "list[int]") -> None:
        """Makes it follow by propagation that these are false: their weights exceed the gap."""
        proof, size = self._proof, len(literals)
        gap = proof.combine([(self._cnf.cutoff(), 1), *self._links().items()])
        proof.rup(([-self._cnf.trace.literal(x) for x in literals], [1] * size, size), [gap])
        self._cnf.trace.proof.retire([gap])

    def _replace(self, place: int, step: int, weight: int) -> None:
        self._facts[place : place + 1] = [(step, weight)]
        if stale := self._blocks.pop(place // _BLOCK, 0):
            self._cnf.trace.proof.retire([stale])

    def _links(self) -> "Links":
        for block in range(0, len(self._facts), _BLOCK):
            if block // _BLOCK not in self._blocks:
                facts = self._facts[block : block + _BLOCK]
                self._blocks[block // _BLOCK] = self._proof.combine(facts)
        return dict.fromkeys(self._blocks.values(), 1)
