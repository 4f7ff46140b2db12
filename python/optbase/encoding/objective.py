"""A sum that is encoded once and bounded under assumptions.

The digits of the tare are variables, as in Paxian, Reimer and Becker's dynamic polynomial
watchdog. A bound assumes its own tare and denies one output of the top sorter.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.clausifier import Clausifier
    from optbase.encoding.plan import ObjectivePlan


class EncodedObjective:
    """The handle on an objective's clauses.

    A bound needs no tare if `bound + 1 - least` is a multiple of `top_weight`. `variables` are
    those that `at_most` can mention; `tighten` can also mention the objective's own.
    """

    def __init__(
        self,
        plan: "ObjectivePlan",
        clausifier: "Clausifier",
        tares: "list[list[int]]",
        outputs: "list[int]",
        heavy: "list[int]",
    ) -> None:
        self.least = plan.least
        self.top_weight = plan.unit * (plan.stages[-1].weight if plan.stages else 1)
        self._plan = plan
        self._clausifier = clausifier
        self._tares = tares
        self._outputs = outputs
        self._heavy = heavy
        self._false = clausifier.new_variable()
        self._undecided = len(plan.terms)
        clausifier.add_clause([-self._false])
        for tare in tares:
            for index in range(1, len(tare)):
                clausifier.add_clause([-tare[index], tare[index - 1]])
        literals = [self._false, *heavy, *outputs, *[v for tare in tares for v in tare]]
        self.variables = sorted(set(map(abs, literals)))

    def at_most(self, bound: int) -> "list[int]":
        """Literals under which the clauses hold exactly where the sum is at most `bound`."""
        if bound >= self._plan.greatest:
            return []
        if bound < self.least:
            return [self._false]
        assumed = self._coarse(bound)
        tare = -((bound - self.least) // self._plan.unit + 1)
        for stage, variables in zip(self._plan.stages, self._tares, strict=False):
            # Below the variables lies a part of the digit that can never cause a carry.
            true = max(0, stage.digit(tare) - (stage.tare - stage.spare))
            assumed += variables[max(0, true - 1) : true]
            assumed += [-variable for variable in variables[true : true + 1]]
        return assumed

    def tighten(self, bound: int) -> None:
        """Emit unit clauses that follow from `bound`, and so from every bound below it."""
        if bound < self.least:
            self._clausifier.add_clause([self._false])
        elif bound < self._plan.greatest:
            units = self._coarse(bound)
            terms, room = self._plan.terms, (bound - self.least) // self._plan.unit
            while self._undecided and terms[self._undecided - 1][0] > room:
                self._undecided -= 1
                units.append(-terms[self._undecided][1])
            for literal in units:
                self._clausifier.add_clause([literal])

    def _coarse(self, bound: int) -> "list[int]":
        """The part of a bound that does not depend on the tare."""
        if bound > self._plan.upper:
            raise ValueError(f"bound {bound} is above upper, which was given as {self._plan.upper}")
        index = (bound - self.least) // self.top_weight
        return [-literal for literal in self._heavy + self._outputs[index : index + 1]]
