"""Experiment 4: coefficients times 31^i, where a limit of 17 on the radix cannot follow."""

from itertools import count, groupby, islice
from pathlib import Path

from optbase.compare.errors import CompareError
from optbase.compare.experiments.study import (
    Findings,
    Study,
    average,
    geometric,
    ratio_table,
    setup_note,
    unproved_notes,
)
from optbase.compare.report.plots import cactus, figure
from optbase.compare.report.table import Table
from optbase.compare.results import Results
from optbase.compare.runs import Run
from optbase.compare.text import plural, show_count, show_seconds
from optbase.opb import Problem, multisets, parse_problem, plain_problem
from optbase.opb.integers import format_integer
from optbase.opb.problem import Sum

_PRIME = 31
_POWERS = range(6)
_LIMITS = {
    "limit 17": "--primes-only --max-radix=17",
    "limit 31": "--primes-only --max-radix=31",
    "no limit": "",
}
_CURVES = (("limit 17", 5), ("limit 17", 2), ("limit 31", 5), ("no limit", 5), ("limit 17", 0))
_PAPER = Table(
    ["limit", "size and solving time"],
    [["17", "grow with i"], ["31", "the same for every i above 0"]],
    ["43 instances, with B&B, which finds bases of the same cost. It gives no figures."],
    labels=2,
)


def scaled(problem: Problem, factor: int) -> str:
    """The objective and each weighted constraint times `factor`, with a slack variable each.

    The slack, of coefficient 1, keeps the gcd from undoing the scaling. It is less than `factor`,
    so it admits no new assignment of the other variables.
    """
    text = plain_problem(problem).text
    if factor == 1:
        return text
    plain = parse_problem(text)
    slacks = count(len(plain.variables) + 1)

    def written(left: Sum, by: int) -> str:
        names = (plain.variables[term - 1] for term in left.terms if isinstance(term, int))
        terms = zip(left.coefficients, names, strict=True)
        words = [f"{format_integer(by * c, signed=True)} {name}" for c, name in terms]
        return " ".join(words if by == 1 else [*words, f"+1 x{next(slacks)}"])

    lines = [f"min: {written(plain.objective, factor)} ;\n"] if plain.objective else []
    for constraint in plain.constraints:
        by = factor if len(set(map(abs, constraint.left.coefficients))) > 1 else 1
        bound = format_integer(by * constraint.bound)
        lines.append(f"{written(constraint.left, by)} {constraint.relation} {bound} ;\n")
    header = f"* #variable= {next(slacks) - 1} #constraint= {len(plain.constraints)}\n"
    return header + "".join(lines)


def scaled_coefficients(study: Study) -> Findings:
    weighted = ((each, problem) for each, problem in study.problems() if multisets(problem))
    paths: dict[str, list[Path]] = {}
    for instance, problem in islice(weighted, study.sample):
        stem = f"{Path(instance.name).stem[:50]}-{instance.sha256[:8]}"
        paths[stem] = [
            study.generate(f"{stem}-times-{_PRIME}^{i}.opb", scaled(problem, _PRIME**i))
            for i in _POWERS
        ]
    if not paths:
        raise CompareError("no instance has a coefficient above 1")
    search = "--base=hashbb --cost=sum_carry"
    configs = {name: study.classic(f"{search} {flags}") for name, flags in _LIMITS.items()}
    results = study.run([path for family in paths.values() for path in family], configs)

    def draw(stem: Path) -> None:
        families = _families(results)
        series = {
            f"{name}, i = {i}": [size for f in families if (size := f[i][name].clauses)]
            for name, i in _CURVES
        }
        with figure(stem) as (axes,):
            cactus(axes, series, "instances encoded", "clauses")

    return Findings(table(results), _PAPER, draw, results, ratios(results))


def _families(results: Results) -> list[list[dict[str, Run]]]:
    """For each instance that has all its runs, those of each power."""
    groups = groupby(results.complete(), lambda runs: runs["no limit"].instance.rpartition("^")[0])
    families = (list(group) for _, group in groups)
    return [family for family in families if len(family) == len(_POWERS)]


def ratios(results: Results) -> Table:
    """Each power against i = 0, under the same limit."""
    families = _families(results)
    rows = {
        (name, str(i)): [(family[i][name], family[0][name]) for family in families]
        for name in _LIMITS
        for i in _POWERS[1:]
    }
    return ratio_table(results, ["radices", "i, against 0"], rows)


def table(results: Results) -> Table:
    families = _families(results)
    sized = [f for f in families if all(r.has_size for runs in f for r in runs.values())]

    def penalised(run: Run) -> float:
        return run.time if run.solved else 2 * results.settings.timeout

    rows = [
        [
            str(i),
            *(show_count(geometric(f[i][name].clauses for f in sized)) for name in _LIMITS),
            *(show_count(sum(f[i][name].solved for f in families)) for name in _LIMITS),
            *(show_seconds(average(penalised(f[i][name]) for f in families)) for name in _LIMITS),
        ]
        for i in _POWERS
    ]
    header = [f"{what}, {name}" for what in ("clauses", "solved", "PAR-2 s") for name in _LIMITS]
    note = (
        f"{setup_note(results, len(families))} Bases are hashB&B's by sum_carry: "
        "over primes up to a limit, or over all radices. Clauses are geometric means over the "
        f"{plural(len(sized), 'instance')} exported in time in every setting, "
        "objective bounded halfway."
    )
    return Table(["i", *header], rows, [note, *unproved_notes(results)])
