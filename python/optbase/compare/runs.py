"""What is known of one run of one configuration on one instance."""

from dataclasses import dataclass, field
from enum import Enum


class Status(str, Enum):
    """How a run ended. docs/comparing.md defines each."""

    OPTIMUM = "OPTIMUM"
    SAT = "SAT"
    UNSAT = "UNSAT"
    ENCODED = "ENCODED"
    FEASIBLE = "FEASIBLE"
    UNKNOWN = "UNKNOWN"
    UNCHECKED = "UNCHECKED"
    TIMEOUT = "TIMEOUT"
    MEMOUT = "MEMOUT"
    CRASH = "CRASH"
    REFUSED = "REFUSED"
    WRONG = "WRONG"

    def __str__(self) -> str:
        return self.value


PROOF_VERIFIED, PROOF_REFUSED = "verified", "refused"

_SOLVED = (Status.OPTIMUM, Status.SAT, Status.UNSAT, Status.ENCODED)


@dataclass(slots=True)
class Run:
    """One run. `objective` is the value of its model as the driver works it out."""

    instance: str
    config: str
    status: Status = Status.UNKNOWN
    objective: int | None = None
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_bytes: int = 0
    variables: int | None = None
    clauses: int | None = None
    literals: int | None = None
    detail: str = ""
    model_checked: bool = False
    maximise: bool = False
    exit_code: int = 0
    stats: dict[str, float] = field(default_factory=dict)
    instance_hash: str = ""
    solver_hash: str = ""
    command: str = ""
    machine: str = ""
    finished_at: str = ""
    log: str = ""
    conflict: str = ""  # how the run disagrees with another, or with the known answer
    proof: str = ""  # the verdict on its proof, if it was to write one
    proof_detail: str = ""
    proof_bytes: int | None = None
    check_seconds: float | None = None

    @property
    def solved(self) -> bool:
        """Whether the run did all that it was asked to, within the limits."""
        return self.status in _SOLVED

    @property
    def has_size(self) -> bool:
        """Whether the CNF counts in a mean: one of units only says nothing of an encoding."""
        return self.clauses is not None and (self.literals or 0) > self.clauses

    @property
    def search_seconds(self) -> float | None:
        """The time spent searching for bases, if the solver reports it."""
        return self.stats.get("base_seconds")
