"""The target that makes the n-th call of one kind fail, for one n after another, as SQLite's do.

Each run must end with the right answer, an honest weaker one, or a clear error, and its proof must
establish what it says. A case has the flags `--fail=KIND` and `--in-a-row=N`.

A subject has KINDS, with the strides to draw from for each; BATCH; `draw_flags(rng, kind)`; and
`run(case, numbers)`, which returns an `Outcome` or a `Fault` for each n before the first that is
never reached. With a stride above 1, only every so many n are tried, from a random first one.
"""

from dataclasses import replace
from itertools import count

from fuzz import enumeration, judges, reductions
from fuzz.case import Case, Fault
from fuzz.generators import generate

MOST_VARIABLES = 12


def setting(case, name):
    prefix = f"--{name}="
    return next((flag.removeprefix(prefix) for flag in case.flags if flag.startswith(prefix)), None)


def own_flags(case):
    return [flag for flag in case.flags if not flag.startswith(("--fail=", "--in-a-row="))]


def fault_in(case, outcome, solutions):
    if isinstance(outcome, Fault):
        return outcome
    try:
        judges.check_outcome(case, outcome)
        judges.judge_by_enumeration(case, outcome, solutions)
    except Fault as fault:
        return fault
    return None


class Faults:
    REDUCTIONS = reductions.REDUCTIONS[2:]

    def __init__(self, subject):
        self.subject = subject

    def attempt(self, rng, generators, trial):
        problem, planted = generate(rng, generators)
        while problem.variables > MOST_VARIABLES:
            problem, planted = generate(rng, generators)
        kind = rng.choice(list(self.subject.KINDS))
        failure = f"--fail={kind}", f"--in-a-row={rng.choice([1, 1, 2, 10**9])}"
        flags = (*self.subject.draw_flags(rng, kind), *failure)
        trial.case = Case(problem, planted, flags=flags, seconds=judges.PATIENCE)
        stride = rng.choice(self.subject.KINDS[kind])
        trial.counts.update(enumerated=1)
        trial.counts.update(runs=self.sweep(trial.case, rng.randint(1, stride), stride))

    def judge(self, case):
        self.sweep(case, 1, 1)

    def sweep(self, case, first, stride):
        """Returns the number of runs. It goes on after an unclear error, to look for worse."""
        solutions, unclear = enumeration.solutions(case.problem, 10**7), None
        for runs in count(0, size := self.subject.BATCH):
            numbers = range(first + runs * stride, first + (runs + size) * stride, stride)
            outcomes = self.subject.run(case, numbers)
            for number, outcome in zip(numbers, outcomes, strict=False):
                if fault := fault_in(case, outcome, solutions):
                    detail = f"{fault.detail}, when {setting(case, 'fail')} {number} fails"
                    if fault.kind != "unclear error":
                        raise Fault(fault.kind, detail, fault.witness)
                    unclear = unclear or Fault(fault.kind, detail)
            if len(outcomes) < size:
                break
        if unclear:
            raise unclear
        return runs + len(outcomes)

    def anchored(self, case, fault):
        return replace(case, planted=fault.witness or case.planted)

    def save(self, case, fault, stem):
        path = stem.with_suffix(".opb")
        path.write_text(case.problem.text([str(fault), f"drawn with {' '.join(case.flags)}"]))
        return f"{path}: {fault}"
