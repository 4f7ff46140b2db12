"""What can be fuzzed. Each target is made from our executable and, if given, another build's."""

from fuzz.answers import Answers
from fuzz.encoders import CheckedEncode, CheckedObjective
from fuzz.executable import Classic, Executable
from fuzz.failing_executable import FailingExecutable
from fuzz.failing_library import FailingLibrary
from fuzz.faults import Faults
from fuzz.incremental import CheckedSolver
from fuzz.library import Library
from fuzz.programs import Programs
from fuzz.proofs import Proving
from fuzz.questions import Questions
from fuzz.scripts import Scripts

TARGETS = {
    "executable": lambda solver, baseline: Answers(Executable(solver)),
    "classic": lambda solver, baseline: Answers(Classic(solver, baseline)),
    "proof": lambda solver, baseline: Answers(Proving(solver)),
    "solve": lambda solver, baseline: Answers(Library()),
    "incremental": lambda solver, baseline: Scripts(CheckedSolver),
    "questions": lambda solver, baseline: Questions(solver),
    "failing-executable": lambda solver, baseline: Faults(FailingExecutable(solver)),
    "failing-library": lambda solver, baseline: Faults(FailingLibrary()),
    "encode": lambda solver, baseline: Scripts(CheckedEncode),
    "objective": lambda solver, baseline: Scripts(CheckedObjective),
    "formats": lambda solver, baseline: Programs(),
}


def available(solver, baseline):
    """With a solver of another build, the package that is imported here is not the one to test."""
    names = ["executable", "classic", "failing-executable"] if solver else TARGETS
    return [name for name in names if baseline or name != "classic"]
