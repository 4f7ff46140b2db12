"""What this package is given by the solver that runs it, and may ask of it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# Literals, their weights, and inclusive bounds on the sum.
Row = tuple[list[int], list[int], int | None, int | None]

SORTERS, ADDERS, BDD, MIXED = range(4)  # enum optbase_form
BASE_PHASE, ENCODE_PHASE, SOLVE_PHASE = range(1, 4)  # enum optbase_phase


class Settings:
    """The command line, as `optbase_settings` in cstub/plugin_api.h has it."""

    algorithm: str | None
    cost: str
    descent: str
    max_radix: int
    budget: int
    primes_only: int
    relax: int
    first_solution: int
    can_pause: int
    polarity: int
    verbosity: int
    constraint_form: int
    objective_form: int
    bdd_threshold: float
    sorter_threshold: float
    objective_bias: float


class Problem:
    """A normalised problem over the variables 1 to `variables`.

    The engine has the `clauses` already. The weights of `rows` are positive; those of `objective`
    may be negative, and its upper bound is -goal.
    """

    def __init__(
        self, variables: int, clauses: "Sequence[int]", rows: list[Row], objective: Row
    ) -> None:
        self.variables = variables
        self.clauses = clauses
        self.rows = rows
        self.objective = objective


class Host:
    """The SAT engine, MiniSat+'s own encoders, and the output."""

    settings: Settings

    def enter_phase(self, phase: int) -> None:
        """From now on, time counts toward this phase of --stats."""
        raise NotImplementedError

    def count_base(self, cached: bool, proved: bool) -> None:
        raise NotImplementedError

    def fixed_base(self, coefficients: "Sequence[int]") -> tuple[int, ...]:
        """The base of --base=binary, --base=stock or a list of radices."""
        raise NotImplementedError

    def add_clauses(self, literals: bytes | list[int], variables: int) -> int:
        """Adds clauses, each ended by 0, over that many variables. Returns the engine's count."""
        raise NotImplementedError

    def add_row(self, row: Row, form: int) -> int:
        """Encodes a row as a BDD or as adders. Returns the engine's count of variables."""
        raise NotImplementedError

    def set_phases(self, literals: list[int], forced: bool) -> None:
        """A forced phase holds at every decision; any other only says where the search starts."""
        raise NotImplementedError

    def solve(self, assumptions: list[int], propagations: int) -> tuple[bool | None, int]:
        """Whether there is a model (None: the limit came first), and the propagations spent.

        An engine that cannot pause ignores the limit.
        """
        raise NotImplementedError

    def model(self) -> bytes:
        """The last model: a byte for each variable of the problem."""
        raise NotImplementedError

    def failed(self, assumption: int) -> bool:
        """Whether the last refutation may have used this assumption. Ask before adding clauses."""
        raise NotImplementedError

    def found_solution(self, model: bytes) -> None:
        raise NotImplementedError

    def found_bound(self, lower_bound: int) -> None:
        raise NotImplementedError

    def comment(self, text: str) -> None:
        raise NotImplementedError
