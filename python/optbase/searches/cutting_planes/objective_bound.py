"""The cutoff as a constraint of the engine, on any sum that the objective is not below."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.multipliers import Underestimate
    from optbase.portfolio.shared import Shared
    from optbase.searches.cutting_planes.engine import Engine


class ObjectiveBound:
    """With `bits`, the weights are rounded down to a sum of so many.

    It needs the engine at the root, and under a proof the cutoff that `shared` has.
    """

    def __init__(
        self, shared: "Shared", engine: "Engine", cutoff: int, terms: "Underestimate", bits: int = 0
    ) -> None:
        weights, self.constant, self._scale = terms.weights, terms.constant, terms.scale
        self._shift = shift = max(0, sum(weights.values()).bit_length() - bits) if bits else 0
        kept = [literal for literal, weight in weights.items() if weight >> shift]
        rounded = [weights[literal] >> shift for literal in kept]
        self._constraints, self._room = engine.constraints, self._at(cutoff)
        self._proof, self._problem, self._premise = shared.proof, terms.problem, terms.step
        if self._proof and shift:
            lost = [(literal, weight % (1 << shift)) for literal, weight in weights.items()]
            self._premise = self._proof.combine([(terms.step, 1)], lost)
        self._index = self._constraints.add_wide(
            [-literal for literal in kept], rounded, sum(rounded) - self._room, self._step()
        )

    def _at(self, cutoff: int) -> int:
        return self._scale * (cutoff - 1) - self.constant >> self._shift

    def _step(self) -> int:
        if not self._proof or not self._problem:
            return 0
        cutoff = self._proof.cutoff(self._problem)
        if not self._premise:
            return cutoff
        return self._proof.combine(
            [(self._premise, 1), (cutoff, self._scale)], (), 1 << self._shift
        )

    def tighten(self, cutoff: int) -> None:
        before, self._room = self._room, self._at(cutoff)
        self._constraints.tighten(self._index, before - self._room, self._step())

    def remove(self) -> None:
        self._constraints.remove(self._index)
