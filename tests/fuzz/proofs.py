"""The subject that is minisatp+ with --proof, whose every answer must come with its proof."""

from typing import ClassVar

from fuzz.case import Fault
from fuzz.executable import Executable, flag_name
from fuzz.flags import is_classic
from optbase.checker import CheckedProof, ProofError
from optbase.checker.claims import establish, printed_bound
from optbase.checker.translation import check_translation
from optbase.opb import InputError, parse_answer, read_problem, verify
from optbase.opb.problem import statements_of
from optbase.searches import SEARCHES

NEEDS_ANOTHER_ENGINE = ("--sat=minisat", "--sat=satelite", "-M", "-S", "-p")


class Proving(Executable):
    TASKS: ClassVar = {"solve": 14, "first": 1, "cnf": 2}
    GOALS = 0

    def __init__(self, path):
        super().__init__(path)
        self.searches = [name for name, entry in SEARCHES.items() if entry.is_certified]

    def draw_flags(self, rng, problem, task):
        flags = ["--classic"]
        while is_classic(flags) or "--classic" in flags:
            flags = super().draw_flags(rng, problem, task)
        flags = [each for each in flags if each not in NEEDS_ANOTHER_ENGINE]
        if problem.sense == "soft" and task == "cnf":  # refused (docs/proofs.md)
            flags = [each for each in flags if each != "--exact"]
        flags.append(f"--proof-format={rng.choice(['3.0', '1.2'])}")
        return tuple(flag for flag in flags if flag_name(flag) in self.known)

    def arguments(self, case, path):
        program, *rest = super().arguments(case, path)
        return [program, f"--proof={path.with_suffix('.pbp')}", *rest]

    def execute(self, case, path):
        output = super().execute(case, path)
        if output.code == 0 and case.task == "cnf":
            require_translation(path)
        elif output.code in (0, 10, 20, 30):
            require_proof(path, output.stdout.encode())
        return output


def require_translation(path):
    statements, cnf = statements_of(read_problem(path)), path.with_suffix(".cnf").read_bytes()
    try:
        check_translation(statements, cnf, "problem.cnf", path.with_suffix(".pbp"))
    except (InputError, ProofError) as error:
        raise Fault("refused proof", str(error).removeprefix(f"{path.parent}/")) from None


def require_proof(path, printed):
    problem, answer = read_problem(path), parse_answer(printed)
    statements = statements_of(problem)
    try:
        value = verify(problem, answer)
    except ValueError:
        return  # The judges say what is wrong with the model.
    try:
        proof = CheckedProof(statements, path.with_suffix(".pbp"))
        establish(proof, statements, answer, value, printed_bound(statements, printed, "output"))
    except ProofError as error:
        raise Fault("refused proof", str(error).removeprefix(f"{path.parent}/")) from None
    if proof.version == "3.0" and not proof.ledger.core_is_whole():
        raise Fault("refused proof", "a deletion from the core would weaken VeriPB's verdict")
