"""The one linear problem, which every search starts from."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from optbase.problem.store import Ints, Store
    from optbase.proof.origins import Origin


class Problem:
    """Minimise `objective + offset` over the models of `constraints` in which `fixed` is true.

    `objective` is a list of literals and a list of their coefficients. Without one, both are empty.
    A refuted problem has the empty clause as its only constraint.
    """

    origin: "Origin | None" = None  # under a proof: how its rows are derived

    def __init__(
        self,
        variables: int,
        constraints: "Store",
        objective: "tuple[list[int], list[int]] | None" = None,
        offset: int = 0,
    ) -> None:
        self.variables = variables
        self.constraints = constraints
        self.objective = objective or ([], [])
        self.offset = offset
        self.fixed: list[int] = []
        self.refuted = False
        self.first_origins: Sequence[int] | Ints = range(len(constraints))
        self.other_origins: dict[int, list[int]] = {}  # by the first

    def origins(self, constraint: int) -> "list[int]":
        """The ids that a constraint came from, in the problem that `normalise` was given."""
        if self.refuted:
            return sorted(self.first_origins)
        first = self.first_origins[constraint]
        return sorted([first, *self.other_origins.get(first, ())])
