"""The target in which other tools write an integer model, and ours reads, solves and converts it.

The judge is enumeration of the model in fractions: it never sees the file.
"""

import re
import shlex
import tempfile
import warnings
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from pathlib import Path

from click.testing import CliRunner

import optbase
from fuzz.case import CLIFF, Fault
from fuzz.isolation import isolated
from fuzz.shrinker import without
from fuzz.writers import LOSES_CONSTANT, LOSES_SENSE, LOSES_THIRDS, WRITERS
from optbase.cli import main

NAMES = ("x", "y1", "open", "n_2", "cost.a", "x(1,2)", "e", "E3", "Rg", "a_rather_long_name")
KEYWORDS = ("gen", "bin", "end", "st", "max", "int", "bounds", "free", "binary", "RHS", "MARKER")
DECIMAL_UNITS, OTHER_UNITS = (1, 1, 1, 2, 10, 100), (3, 7, 21, 60)


@dataclass(frozen=True)
class Column:
    """A bound of None is left to a row, or to nothing: `values` has all that the rows allow."""

    name: str
    values: range
    lower: int | None
    upper: int | None


@dataclass(frozen=True)
class Row:
    terms: tuple  # of (weight, column)
    lower: Fraction | None
    upper: Fraction | None
    is_bound: bool = False  # then shrinking keeps it


@dataclass(frozen=True)
class Model:
    writer: str
    suffix: str
    target: str  # of `optbase convert`
    columns: tuple
    rows: tuple
    objective: tuple
    constant: Fraction
    maximises: bool

    @property
    def size(self):
        return f"{len(self.rows)} rows, {len(self.objective)} terms in the objective"

    def optimum(self):
        values = [
            total(self.objective, point) + self.constant
            for point in product(*(each.values for each in self.columns))
            if all(holds(row, total(row.terms, point)) for row in self.rows)
        ]
        return (max if self.maximises else min)(values, default=None)


def total(terms, point):
    return sum(weight * point[column] for weight, column in terms)


def holds(row, value):
    return (row.lower is None or row.lower <= value) and (row.upper is None or value <= row.upper)


def draw_model(rng):
    """Sides lie on or beside the value of a planted point, where a last digit decides."""
    way = rng.choice(list(WRITERS)), rng.choice(["lp", "mps"])
    units = DECIMAL_UNITS if way in LOSES_THIRDS else DECIMAL_UNITS + OTHER_UNITS
    columns, rows = [], []
    for number, name in enumerate(rng.sample(NAMES + KEYWORDS, rng.randint(1, 5))):
        lower = rng.choice([0, 0, 0, 1, -2, -7, 40])
        upper = lower + rng.choice([0, 1, 1, 1, 2, 3])
        stated = [None if rng.random() < 0.15 else bound for bound in (lower, upper)]
        columns.append(Column(name, range(lower, upper + 1), *stated))
        if None in stated:
            weight = Fraction(rng.randint(1, 3), rng.choice(units))
            rows.append(Row(((weight, number),), weight * lower, weight * upper, True))
    planted = [rng.choice(each.values) for each in columns]

    def draw_terms(unit):
        chosen = sorted(rng.sample(range(len(columns)), rng.randint(1, len(columns))))
        sizes = [rng.choice([-1, 1]) * rng.randint(1, rng.choice([3, 12, 500])) for _ in chosen]
        return tuple((Fraction(size, unit), at) for size, at in zip(sizes, chosen, strict=True))

    for _ in range(rng.randint(1, 4)):
        terms = draw_terms(unit := rng.choice(units))
        value = total(terms, planted) + Fraction(rng.random() < 0.1, unit)
        lower, upper = (value + Fraction(s * rng.choice([0, 0, 1, 9]), unit) for s in (-1, 1))
        sides = rng.choice([(lower, None), (None, upper), (lower, upper), (value, value)])
        rows.append(Row(terms, *sides))
    constant = Fraction(rng.choice([0, 15, -4]) * (way not in LOSES_CONSTANT), rng.choice(units))
    maximises = rng.random() < 0.5 and way not in LOSES_SENSE
    target, objective = rng.choice(["opb", "wbo", "wcnf", "lp"]), draw_terms(rng.choice(units))
    return Model(*way, target, tuple(columns), tuple(rows), objective, constant, maximises)


def check(model):
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        path, out = Path(folder, f"model.{model.suffix}"), Path(folder, f"out.{model.target}")
        WRITERS[model.writer](model, path)
        expected = model.optimum()
        if (found := optimum(path)) != expected:
            raise Fault("misreading", f"the optimum is {expected}, not {found}")
        converted = CliRunner().invoke(main, ["convert", str(path), str(out)])
        if converted.exit_code:
            raise Fault("no conversion", converted.output or repr(converted.exception))
        note = re.search(r"objective is (\S+) times this one, plus (\S+)", out.read_text())
        factor, constant = map(Fraction, note.groups()) if note else (1, 0)
        if (found := optimum(out)) is not None:
            found = factor * found + constant
        if found != expected:
            raise Fault("conversion", f"as {model.target} the optimum is {found}, not {expected}")


def optimum(path):
    result = optbase.solve(path)
    return None if result.status == "UNSAT" else result.objective or 0


def drop_rows(model, places):
    rows = (row for at, row in enumerate(model.rows) if row.is_bound or at not in places)
    return replace(model, rows=tuple(rows))


def drop_costs(model, places):
    return replace(model, objective=without(model.objective, places) or model.objective)


class Programs:
    REDUCTIONS = (
        (lambda model: len(model.rows), drop_rows),
        (lambda model: len(model.objective), drop_costs),
    )

    def attempt(self, rng, generators, trial):
        trial.case = draw_model(rng)
        trial.counts.update(enumerated=1, runs=2)
        self.judge(trial.case)

    def judge(self, model):
        isolated(check, model, 5 * CLIFF)  # a tool's import counts too

    def anchored(self, model, fault):
        return model

    def save(self, model, fault, stem):
        path = stem.with_suffix(f".{model.suffix}")
        WRITERS[model.writer](model, path)
        return f"minisatp+ {shlex.quote(str(path))}  # by {model.writer}; {fault}"
