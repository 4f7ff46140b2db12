"""The steps behind a reformulation of the objective, after Berg and others (2023).

Each output of a counter is defined by reification. The reformulation is then the sum, over all
counters, of `literals >= least + outputs` times the counter's weight.
"""

from optbase.proof.derivation import Derivation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.searches.cutting_planes.log import Log
    from optbase.searches.cutting_planes.reformulation import Counter


class _Steps:
    """Those of a counter as of its last output."""

    __slots__ = ("at_least", "at_most", "backward", "orders")

    def __init__(self, core: int) -> None:
        self.at_least, self.at_most, self.backward = core, 0, 0
        self.orders: list[int] = []  # each output implies the one before


class ReformulationProof:
    """`terms` is about how many a checker reads for one `inequality`."""

    def __init__(self, log: "Log", terms: int) -> None:
        self.log, self.terms = log, terms
        self._counters: dict[Counter, _Steps] = {}
        self._fixed = Derivation()  # takes the weights of fixed literals out

    def inequality(self) -> int:
        """A new step: the objective is at least the bound plus the weights of the true literals."""
        steps = Derivation()
        for counter, known in self._counters.items():
            steps.add_step(known.at_least, counter.weight)
        if not len(steps):
            steps.push(self.log.proof.rup(((), (), 0)))
        steps.extend(self._fixed)
        return self.log.derive(steps)

    def fix(self, literal: int, weight: int, opposite_weight: int) -> None:
        if weight:
            self._fixed.unit(literal, weight)
        elif opposite_weight:
            self._fixed.axiom(-literal, opposite_weight)

    def add_core(self, counter: "Counter", step: int) -> None:
        self._counters[counter] = _Steps(self.log.copy(step))
        self.terms += len(counter.literals)

    def extend(self, counter: "Counter") -> tuple[int, int, int]:
        """For a new output: that it implies the one before, and the least and the most sum."""
        log, proof, known = self.log, self.log.proof, self._counters[counter]
        literals = [log.literal(each) for each in counter.literals]
        earlier = [log.literal(each) for each in counter.outputs[:-1]]
        size, count = len(literals), counter.least + len(counter.outputs)
        output, forward, backward = proof.define((literals, [1] * size, count), log.new_variable())
        unused = [(-each, 1) for each in earlier]
        known.at_least = proof.combine([(known.at_least, count - 1), (forward, 1)], unused, count)
        if not earlier:
            known.at_most = known.backward = backward
            return 0, known.at_least, backward
        order = proof.combine([(forward, 1), (known.backward, 1)], (), size + 2)
        known.orders.append(order)
        terms, weights = [-each for each in literals] + earlier, [1] * (size + len(earlier))
        row = [*terms, output], [*weights, size - count + 1], size - counter.least
        negation = proof.suppose_not(row)
        last_is_true = proof.combine([(negation, 1), (known.at_most, 1)])
        one_is_false = proof.combine([(negation, 1), (backward, 1)])
        known.at_most = proof.refute([last_is_true, *reversed(known.orders[:-1]), one_is_false])
        known.backward = backward
        return order, known.at_least, known.at_most
