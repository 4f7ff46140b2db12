"""The chain of sorters for one sum in one base, as numbers: nothing is built here.

With W the weight of the top sorter, adding the tare `-bound mod W` turns "the sum reaches the
bound" into one output of the top sorter: the polynomial watchdog of Bailleux, Boufkhad and
Roussel, in a mixed radix. From there downwards, each sorter learns which outputs are read.
"""

from optbase.problem.pacing import paced

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from optbase.encoding.threshold import Terms


class Stage:
    """One sorter of a chain.

    weight   the product of the radices below it
    radix    its own radix, or None at the top
    digits   the sum of the coefficients' digits in this position
    nonzero  how many of those digits are not zero
    carries  how many carries can arrive from the sorter below
    tare     the tare's digit; for an objective, its largest value
    spare    how much of the tare is variables, so 0 but for an objective
    outputs  the outputs that are read: output k says that k or more inputs are true
    """

    __slots__ = ("carries", "digits", "nonzero", "outputs", "radix", "spare", "tare", "weight")

    def __init__(self, weight: int, radix: "int | None", carries: int) -> None:
        self.weight = weight
        self.radix = radix
        self.carries = carries
        self.digits = self.nonzero = self.tare = self.spare = 0
        self.outputs = range(0)

    @property
    def inputs(self) -> int:
        """Digits, carries and the variables of the tare."""
        return self.digits + self.carries + self.spare

    def digit(self, coefficient: int) -> int:
        """The digit that `coefficient` has in this position."""
        quotient = coefficient // self.weight
        return quotient % self.radix if self.radix else quotient

    def __repr__(self) -> str:
        return (
            f"Stage(weight={self.weight}, radix={self.radix}, digits={self.digits}, "
            f"carries={self.carries}, tare={self.tare}, outputs={self.outputs})"
        )


class Chain:
    """The sorters that tell whether `terms` reach `bound`; if `adjustable`, any bound up to it.

    Radices that take the product past the largest weight are left out of `base`. Of the literals
    of each of `groups`, at most one is ever true, so a group gives a sorter its largest digit only.
    Each group, and in `classes` the other literals, are kept by weight.
    """

    __slots__ = ("base", "classes", "groups", "members", "stages")

    def __init__(
        self,
        terms: "Terms",
        bound: int,
        base: "Iterable[int]",
        groups: "list[Terms]",
        adjustable: bool = False,
    ) -> None:
        grouped = {literal for group in groups for _, literal in group}
        self.groups = [_by_weight(group) for group in groups]
        self.classes = _by_weight([t for t in terms if t[1] not in grouped] if groups else terms)
        self.stages: list[Stage] = []
        self.members: list[dict[int, list[int]]] = []  # For each sorter, its classes by digit.
        weight, carries = 1, 0
        for radix in base:
            if weight * radix > terms[-1][0]:
                break
            stage = self._append(weight, radix, carries)
            if adjustable:
                stage.tare, stage.spare = radix - 1, min(radix - 1, stage.inputs)
            else:
                stage.tare = -bound // weight % radix
            weight, carries = weight * radix, (stage.digits + carries + stage.tare) // radix
        self.base = tuple([stage.radix for stage in self.stages if stage.radix])
        top = self._append(weight, None, carries)
        need = -(-bound // weight)
        top.outputs = range(1 if adjustable else need, min(need, top.inputs) + 1)
        for index in range(len(self.base) - 1, -1, -1):
            self._read(self.stages[index], self.base[index], self.stages[index + 1])

    def _append(self, weight: int, radix: "int | None", carries: int) -> Stage:
        stage = Stage(weight, radix, carries)
        members: dict[int, list[int]] = {}
        for member, (coefficient, literals) in enumerate(self.classes.items()):
            digit = coefficient // weight % radix if radix else coefficient // weight
            if digit:
                stage.digits += digit * len(literals)
                stage.nonzero += len(literals)
                members.setdefault(digit, []).append(member)
        self.members.append(members)
        for group in self.groups:
            digit = max([stage.digit(coefficient) for coefficient in group])
            stage.digits += digit
            stage.nonzero += digit > 0
        self.stages.append(stage)
        return stage

    @staticmethod
    def _read(stage: Stage, radix: int, above: Stage) -> None:
        """Set the outputs of `stage` to the carries that the outputs of `above` depend on."""
        if above.outputs:
            low = max(1, above.outputs[0] - (above.inputs - above.carries))
            high = min(above.outputs[-1], above.carries)
            fixed = stage.tare - stage.spare
            stage.outputs = range(low * radix - fixed, high * radix - fixed + 1, radix)


def _by_weight(terms: "Terms") -> "dict[int, list[int]]":
    literals: dict[int, list[int]] = {}
    for weight, literal in paced(terms):
        literals.setdefault(weight, []).append(literal)
    return literals
