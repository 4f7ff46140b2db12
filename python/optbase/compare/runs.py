"""What is known of one run of one configuration on one instance."""

from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction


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


PROOF_VERIFIED, PROOF_REFUSED, PROOF_DECLINED = "verified", "refused", "declined"
EXPORT = "export_"  # starts the names of the statistics that come from the export of the CNF

_SOLVED = (Status.OPTIMUM, Status.SAT, Status.UNSAT, Status.ENCODED)


@dataclass(slots=True)
class Run:
    """One run. `objective` is the value of its model as the driver works it out."""

    instance: str
    config: str
    status: Status = Status.UNKNOWN
    objective: int | Fraction | None = None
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
    solved_by: str = ""  # the search that proved the answer, if the solver names it
    shuffle: int = 0  # which reordering of the instance it got; 0 for none
    cpu_time: bool = False  # whether CPU time limits and ranks it, and not the clock

    @property
    def label(self) -> str:
        """The instance, with the number of its shuffle."""
        return f"{self.instance} #{self.shuffle}" if self.shuffle else self.instance

    @property
    def time(self) -> float:
        """The seconds that rank the run."""
        return self.cpu_seconds if self.cpu_time else self.seconds

    def as_time(self, seconds: float) -> float:
        """Clock seconds that the solver reports, less any share that the run spent waiting."""
        return seconds * self.time / self.seconds if self.time < self.seconds else seconds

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
        seconds = self.stats.get("base_seconds")
        return seconds and self.as_time(seconds)
