"""The cutoff as a constraint of the engine, on any sum that the objective is not below."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Reason
    from optbase.searches.cutting_planes.engine import Engine


class ObjectiveBound:
    """Given `scale * objective >= constant + sum(weights[literal] * literal)`.

    With `bits`, the weights are rounded down to a sum of so many. It needs the engine at the root.
    """

    def __init__(
        self,
        engine: "Engine",
        cutoff: int,
        terms: "tuple[dict[int, int], int, int]",
        reason: "Reason",
        bits: int | None = None,
    ) -> None:
        """`terms` are the weights, the constant and the scale."""
        weights, self.constant, self._scale = terms
        self._shift = max(0, sum(weights.values()).bit_length() - bits) if bits else 0
        kept = [literal for literal, weight in weights.items() if weight >> self._shift]
        rounded = [weights[literal] >> self._shift for literal in kept]
        self._constraints, self._reason, self._room = engine.constraints, reason, self._at(cutoff)
        self._index = self._constraints.add_wide(
            [-literal for literal in kept], rounded, sum(rounded) - self._room, reason
        )

    def _at(self, cutoff: int) -> int:
        return self._scale * (cutoff - 1) - self.constant >> self._shift

    def tighten(self, cutoff: int) -> None:
        before, self._room = self._room, self._at(cutoff)
        self._constraints.tighten(self._index, before - self._room, self._reason)

    def remove(self) -> None:
        self._constraints.remove(self._index)
