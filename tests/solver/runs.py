"""Running a solver, and reading what it prints and exports."""

import resource
import subprocess
from fractions import Fraction
from pathlib import Path

from pysat.solvers import Solver

INPUTS = Path(__file__).resolve().parent.parent / "inputs"


def limits(**sizes):
    """For `preexec_fn`: 4 GB of memory, unless `sizes` (AS=..., FSIZE=...) say otherwise."""

    def apply():
        for name, size in {"AS": 4 << 30, **sizes}.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (size, size))

    return apply


def named_model(words):
    return {word.removeprefix("-"): not word.startswith("-") for word in words}


def numbered_model(words):
    values = named_model(words)
    assert len(values) == len(words)
    return tuple(values[f"x{number}"] for number in range(1, len(values) + 1))


class Output:
    def __init__(self, stdout, stderr="", code=None):
        self.stdout, self.stderr, self.code = stdout, stderr, code
        firsts = [line.split()[0] for line in self.after("o ")]
        self.objectives = [(Fraction if "." in word else int)(word) for word in firsts]
        self.values = [word for line in self.after("v") for word in line.split()]
        self.stats = {name: float(value) for name, value in map(str.split, self.after("c stat "))}

    def after(self, prefix):
        lines = self.stdout.splitlines()
        return [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]

    @property
    def status(self):
        (status,) = self.after("s ")
        return status

    @property
    def model(self):
        return numbered_model(self.values)

    @property
    def listed_models(self):
        return [numbered_model(line.split()[1:]) for line in self.after("c MODEL# ")]


def run(command, text=None, **options):
    options.setdefault("preexec_fn", limits())
    done = subprocess.run(
        list(map(str, command)), input=text, capture_output=True, text=True, timeout=60, **options
    )
    return Output(done.stdout, done.stderr, done.returncode)


class Dimacs:
    def __init__(self, path):
        lines = [line.split() for line in Path(path).read_text().splitlines()]
        self.names = {line[3]: int(line[2]) for line in lines if line[:2] == ["c", "var"]}
        (header,) = [line for line in lines if line[0] == "p"]
        self.variables, self.declared_clauses = int(header[2]), int(header[3])
        self.clauses = [list(map(int, line[:-1])) for line in lines if line[0] not in "cp"]

    def models(self):
        """Restricted to x1, x2, ..., by an independent SAT solver."""
        numbers = [self.names[f"x{i}"] for i in range(1, len(self.names) + 1)]
        found = set()
        with Solver(name="glucose4", bootstrap_with=self.clauses) as solver:
            while solver.solve():
                true = set(solver.get_model())
                found.add(tuple(number in true for number in numbers))
                solver.add_clause([-number if number in true else number for number in numbers])
        return found
