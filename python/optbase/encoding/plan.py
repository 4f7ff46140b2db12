"""What a constraint or an objective will become, worked out before anything is built.

Each form has a subclass of both plans, in the module that is named for it.
"""

from optbase.encoding.gates import ALWAYS, NEVER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from optbase.encoding.chain import Stage
    from optbase.encoding.circuit import Circuit
    from optbase.encoding.gates import Gates
    from optbase.encoding.objective import EncodedObjective
    from optbase.encoding.price import Clauses
    from optbase.encoding.threshold import Constraint, Sum, Threshold

MAX_CLAUSES = 50_000_000
MAX_INPUTS = 10_000_000
MAX_VARIABLE = (1 << 31) - 1


class TooLargeError(ValueError):
    """An encoding that would not fit in memory, or in 32-bit variable numbers."""


class Size:
    """The `form` and its `clauses`, predicted or `counted`.

    Sorters also have `inputs`, `base` and `stages`, and `priced` has the coefficients and the price
    for which that base was chosen.
    """

    form = ""
    counted = False
    clauses = inputs = 0
    base: "tuple[int, ...]" = ()
    stages: "Sequence[Stage]" = ()
    priced: "tuple[list[int], Clauses] | None" = None

    def check(self, top_id: int) -> None:
        """Raises TooLargeError unless this can be built, with variables above `top_id`."""
        if self.inputs > MAX_INPUTS or (self.inputs and self.clauses > MAX_CLAUSES):
            raise TooLargeError(
                f"the sorters would have {_figure(self.inputs)} inputs and about "
                f"{_figure(self.clauses)} clauses, and the limits are {MAX_INPUTS:,} and "
                f"{MAX_CLAUSES:,}: use a base with smaller digits"
            )
        if self.clauses > MAX_CLAUSES:
            raise TooLargeError(
                f"the {self.form} would have about {self.clauses:,} clauses, and the limit is "
                f"{MAX_CLAUSES:,}"
            )
        if top_id + 4 * self.clauses + self.inputs > MAX_VARIABLE:
            raise TooLargeError(
                f"about {self.clauses:,} clauses on top of {top_id:,} variables could pass "
                f"the last variable, {MAX_VARIABLE:,}"
            )


class Plan(Size):
    """The encoding of a constraint, whose form tells when each of `sides` is reached.

    `wires` has two for each side, as it was last built: that of its terms, and its own.
    """

    def __init__(self, constraint: "Constraint", sides: "list[Threshold]") -> None:
        self.constraint = constraint
        self.sides = sides
        self.wires: list[tuple[int, int]] = []
        for side in sides:
            self.clauses += sum([is_or for is_or, _ in side.peeled])
            self.clauses += not side.terms and not side.bound

    def is_weighted(self) -> bool:
        return any([weight > 1 for side in self.sides for weight, _ in side.terms])

    def violated(self, circuit: "Circuit") -> int:
        """The wire that is true where the constraint does not hold."""
        raise NotImplementedError

    def _any_side(self, gates: "Gates", reached: "Callable[[int], int]") -> int:
        """`reached(index)` is the wire for the terms of that side, if it has any."""
        self.wires = []
        for index, side in enumerate(self.sides):
            wire = reached(index) if side.terms else NEVER if side.bound else ALWAYS
            self.wires.append((wire, gates.around(wire, side.peeled)))
        return gates.any_of([wire for _, wire in self.wires])


class ObjectivePlan(Size):
    """The encoding of a sum that is to be bounded many times."""

    def __init__(self, total: "Sum") -> None:
        self.sum = total
        self.terms = total.terms
        self.clauses = len(total.heavy) + 1

    def is_weighted(self) -> bool:
        return any([weight > 1 for weight, _ in self.terms])

    def emit(self, circuit: "Circuit") -> "EncodedObjective":
        raise NotImplementedError


def _figure(number: int) -> str:
    return f"{number:,}" if number < 1 << 64 else f"over 2^{number.bit_length() - 1}"
