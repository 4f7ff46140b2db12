"""Every clause of every form is derived, and the two SAT searches prove what they conclude."""

import random
import sys
from collections import Counter
from itertools import product
from pathlib import Path
from statistics import mean

import pytest

from optbase.checker import Conclusion, ProofError, check_proof
from optbase.checker.translation import check_translation
from optbase.encoding.merger import BY_RESIDUE, CROSSED, DIRECT, ODD_EVEN
from optbase.opb import InputError, parse_problem
from optbase.opb.problem import statements_of
from optbase.portfolio.listener import Listener
from optbase.portfolio.options import Options
from optbase.portfolio.scheduler import Scheduler, run_portfolio
from optbase.proof.sat import chains
from optbase.proof.sat.merges import Merges
from optbase.sat import cadical
from optbase.sat.cadical import Cadical
from optbase.sat.cnf import start_cnf
from proof.certify import FORMATS, certified, proving, words_of
from solver.runs import Dimacs, run

FORMS = ["mixed", "sorters", "bdd", "totalizer", "adders"]
SEARCHES = [["core_guided"], ["solution_improving"], ["core_guided", "solution_improving"]]


def random_terms(rng, variables, size, largest):
    pool = [rng.randint(1, largest) for _ in range(rng.choice([2, 3, size, size]))]
    chosen = rng.sample(range(1, variables + 1), size)
    return [(rng.choice(pool), rng.choice([v, v, -v])) for v in chosen]


def value_of(terms, model):
    return sum(weight for weight, literal in terms if model[abs(literal) - 1] == (literal > 0))


class Case:
    """Groups, and rows of which some share a shape. Most hold for a `planted` model."""

    def __init__(self, rng, variables, largest, rows=3):
        self.variables, self.rows = variables, []
        self.planted = planted = [rng.random() < 0.5 for _ in range(variables)]
        self.objective = random_terms(rng, variables, variables - 1, rng.choice([1, 9, largest]))
        for _ in range(rng.choice([0, 0, 1, 3])):
            members = rng.sample(range(1, variables + 1), rng.randint(3, min(variables, 12)))
            false = [(1, -v if planted[v - 1] else v) for v in members]
            self.rows.append(([(1, -false[0][1]), *false[1:]], rng.choice(["<=", "="]), 1))
        for _ in range(rng.randint(0, rows)):
            size = rng.randint(3, variables)
            terms = random_terms(rng, variables, size, rng.choice([1, largest, largest]))
            relation, slack = rng.choice([("<=", 1), (">=", -1), (">=", -1), ("=", 0)])
            bound = value_of(terms, planted) + slack * rng.randint(0, terms[0][0] * size // 3)
            for _ in range(rng.choice([1, 1, 3]) if variables < 20 else 1):
                self.rows.append((terms, relation, bound))
                others = random_terms(rng, variables, size, 1)
                terms = [(term[0], other[1]) for term, other in zip(terms, others, strict=True)]

    def text(self):
        def written(terms):
            return " ".join(f"{weight} {'~' * (x < 0)}x{abs(x)}" for weight, x in terms)

        every = " ".join(f"0 x{v}" for v in range(1, self.variables + 1))  # to number them in order
        rows = [f"{written(terms)} {relation} {bound} ;" for terms, relation, bound in self.rows]
        return "\n".join([f"min: {every} {written(self.objective)} ;", *rows, ""])

    def statements(self):
        return statements_of(parse_problem(self.text()))

    def holds(self, model):
        sums = [(value_of(terms, model), relation, bound) for terms, relation, bound in self.rows]
        return all({"<=": s <= b, ">=": s >= b, "=": s == b}[relation] for s, relation, b in sums)

    def optimum(self):
        models = filter(self.holds, product([False, True], repeat=self.variables))
        return min((value_of(self.objective, model) for model in models), default=None)


def random_options(rng, form):
    options = Options()
    options.form = options.objective_form = form
    options.smallest, options.exact = rng.random() < 0.5, rng.random() < 0.1
    if rng.random() < 0.6:
        options.base = tuple(rng.choice([2, 2, 3, 3, 4, 5, 7, 11, 40]) for _ in range(70))
    return options


def derive_everything(case, options, path, version, rng):
    """The constraints, the objective and some bounds on it. Then the checker evaluates them all."""
    statements = case.statements()
    with proving(statements, path, version) as shared:
        problem, proof = shared.problem, shared.proof
        cnf = start_cnf(Cadical(), problem, options, Listener(), proof)
        cnf.complete(problem, None)
        if problem.refuted:
            return 0
        total = cnf.objective(problem)
        room = shared.cutoff - 1 - total.constant
        room = rng.choice([room, room // 2, room // 5])
        encoded = cnf.add_objective(cnf.plan_objective(total, room + total.constant))
        for bound in (room, rng.randint(min(0, room), room), rng.randint(min(0, room), room)):
            encoded.at_most(bound)
        cnf.flush()
        for index in range(len(cnf.trace)):
            step, literals = cnf.trace.original(index), cnf.trace.literals_of(index)
            cnf.trace.clause(literals, [step])
        if case.holds(case.planted):
            shared.offer(bytes(case.planted))
    found = check_proof(statements, path)
    assert found.upper == (shared.cutoff if shared.incumbent else None)
    return len(cnf.trace)


@pytest.mark.parametrize("form", FORMS)
def test_every_clause_is_derived(form, tmp_path):
    clauses = 0
    for seed in range(40):
        rng = random.Random(seed)
        case = Case(rng, rng.randint(4, 11), rng.choice([3, 9, 100, 10**4, 10**20]))
        options = random_options(rng, form)
        clauses += derive_everything(case, options, tmp_path / "p", FORMATS[seed % 4 == 0], rng)
    assert clauses > 1500


def test_long_merges_are_derived_in_each_shape(tmp_path, monkeypatch):
    met = Counter()

    class Watched(Merges):
        def _inside(self, a, b, degrees, stride):
            if b.claims:
                first, sizes = degrees[0] - a.floor - b.floor, (len(a.claims), len(b.claims))
                form = self._merger.form(*sizes, first, stride, len(degrees))
                met[form, bool(a.floor or b.floor)] += 1
            return super()._inside(a, b, degrees, stride)

    monkeypatch.setattr(chains, "Merges", Watched)
    for seed in range(14):
        rng = random.Random(seed)
        case = Case(rng, rng.randint(30, 70), rng.choice([3, 9, 30]), rows=1)
        terms = [(rng.randint(1, 4), v) for v in range(1, case.variables + 1)]
        case.rows.append((terms, ">=", rng.randint(len(terms) // 4, len(terms))))  # skips low wires
        derive_everything(case, random_options(rng, "sorters"), tmp_path / "p", "3.0", rng)
    assert set(met) == set(product([DIRECT, ODD_EVEN, CROSSED, BY_RESIDUE], [False, True]))


def optimise(seed, form, path):
    """Returns whether there was a solution."""
    rng = random.Random(seed)
    case = Case(rng, rng.randint(5, 10), rng.choice([3, 9, 100, 10**20]))
    options, statements = random_options(rng, form), case.statements()
    with proving(statements, path, FORMATS[seed % 4 == 0]) as shared:
        run_portfolio(
            Scheduler(shared, SEARCHES[seed % 3], seed % 2),
            options,
            lambda: start_cnf(Cadical(), shared.problem, options, Listener(), shared.proof),
        )
    optimum = case.optimum()
    assert check_proof(statements, path) == Conclusion(optimum is not None, optimum, optimum)
    return optimum is not None


@pytest.mark.parametrize("form", FORMS)
def test_the_searches_prove_the_optimum(form, tmp_path):
    assert {optimise(seed, form, tmp_path / "p") for seed in range(40)} == {False, True}


def pigeons(holes):
    names = [
        [f"x{pigeon * holes + hole + 1}" for hole in range(holes)] for pigeon in range(holes + 1)
    ]
    lines = [" ".join(f"1 {name}" for name in row) + " >= 1 ;" for row in names]
    lines += [
        " ".join(f"1 {name}" for name in hole) + " <= 1 ;" for hole in zip(*names, strict=True)
    ]
    return parse_problem("\n".join(lines))


def test_a_long_refutation_deletes_what_the_engine_has_deleted(tmp_path):
    path = tmp_path / "p"
    result = certified(pigeons(9), path, search="core_guided", presolve=False)
    assert result.status == "UNSAT"
    lines = [line.split() for line in path.read_text().splitlines()]
    deleted = sum(len(line) - 3 for line in lines if line[0] == "del")
    assert deleted > sum(line[0] == "rup" for line in lines) // 2 > 500


def test_what_no_conclusion_needs_is_not_written(tmp_path):
    rng = random.Random(0)
    terms = " ".join(f"{rng.randint(100, 999)} x{v}" for v in range(1, 40))
    result = certified(
        parse_problem(f"{terms} >= 9999 ;\n{terms} <= 12345 ;"),
        tmp_path / "p",
        search="core_guided",
    )
    assert result.status == "SAT"
    assert result.statistics["core_guided"]["work"] > 0
    assert "red" not in words_of(tmp_path / "p")


def test_definitions_stay_short_under_a_large_radix(tmp_path):
    sizes = []
    for light in (100, 400):
        case, options = Case(random.Random(0), light + 3, 1, rows=0), Options()
        case.rows, options.base, options.objective_form = [], (light + 1,), "sorters"
        case.objective = [(1 if v <= light else light + 1, v) for v in range(1, light + 4)]
        derive_everything(case, options, tmp_path / "p", "3.0", random.Random(1))
        lines = (tmp_path / "p").read_text().splitlines()
        sizes.append(mean(len(line) for line in lines if line.startswith("red")))
    assert sizes[1] < 1.3 * sizes[0]


ALL_AT_ONCE = """
import sys
from pathlib import Path
import optbase.tuning
optbase.tuning.MOST_UNWRITTEN_WORDS = 100
from proof.test_encodings import FORMS, optimise
for seed, form in enumerate(FORMS * 3):
    optimise(seed, form, Path(sys.argv[1]))
print(sys.modules["optbase.proof.sat.trace"].__file__)
"""


def test_it_runs_uncompiled_and_writes_what_would_fill_the_memory(uncompiled, tmp_path):
    engine = Path(cadical.__file__).with_name("_cadical.so")
    prelude = (
        "import sys, importlib.util as u\n"
        f"spec = u.spec_from_file_location('optbase.sat._cadical', {str(engine)!r})\n"
        "sys.modules[spec.name] = u.module_from_spec(spec)\n"
    )
    output = run([sys.executable, "-c", prelude + ALL_AT_ONCE, tmp_path / "p"], env=uncompiled)
    assert (output.stderr, output.stdout[-9:]) == ("", "trace.py\n")


@pytest.fixture
def exported(binaries, tmp_path):
    def export(text, *flags):
        (tmp_path / "p.opb").write_text(text)
        command = [binaries / "minisatp+", tmp_path / "p.opb", f"-cnf={tmp_path / 'p.cnf'}"]
        assert not run([*command, f"--proof={tmp_path / 'p.pbp'}", *flags]).stderr
        return tmp_path / "p.opb", tmp_path / "p.cnf", tmp_path / "p.pbp"

    return export


KNAPSACK = '2 a 3 b 5 "c c" 7 x4 8 x5 9 ~x7 <= 12 ;\n1 a 1 b 1 x4 1 x5 1 x7 = 1 ;\n'


@pytest.mark.parametrize("version", FORMATS)
def test_the_command_checks_a_translation(binaries, exported, version):
    problem, cnf, proof = exported(KNAPSACK, "-cs", f"--proof-format={version}")
    output = run([binaries / "optbase", "check", problem, cnf, "--proof", proof])
    clauses = len(Dimacs(cnf).clauses)
    assert output.stdout == f"verified: the proof derives all {clauses} clauses from the problem\n"
    run([binaries / "minisatp+", problem, "-cs", f"-cnf={problem}.cnf"])
    assert Dimacs(f"{problem}.cnf").clauses == Dimacs(cnf).clauses


@pytest.mark.parametrize(
    "text", ["1 x1 >= 2 ;", "1 x1 1 x2 >= 0 ;", "soft: ;\n[2] 1 x1 2 x2 x3 = 1 ;"]
)
def test_a_translation_may_be_trivial(exported, text):
    _, cnf, proof = exported(text)
    statements = statements_of(parse_problem(text))
    assert check_translation(statements, cnf.read_bytes(), "", proof) == len(Dimacs(cnf).clauses)
    assert check_proof(statements, proof) == Conclusion()


def test_a_clause_that_is_not_derived_is_refused(exported):
    _, cnf, proof = exported(KNAPSACK, "-cs")
    statements, text = statements_of(parse_problem(KNAPSACK)), cnf.read_bytes()
    last = text.count(b"\n") + 1
    for more, cause in [
        (b"-1 0\n", f"cnf:{last}:1: the proof does not derive clause"),
        (b"0\n", "does not derive"),
        (b"999 0\n", "no comment names variable 999"),
        (b"1 2\n", "lacks its 0"),
        (b"1 x 0\n", 'expected a literal, found "x"'),
        (b"c proof 1 x4\n", "variable 1 needs one name"),
    ]:
        with pytest.raises(InputError, match=cause):
            check_translation(statements, text + more, "cnf", proof)


def test_a_proof_that_excludes_solutions_is_no_translation(tmp_path):
    problem = parse_problem("min: 1 x1 1 x2 ;\n1 x1 1 x2 >= 1 ;")
    certified(problem, tmp_path / "p")
    with pytest.raises(ProofError, match="logs a solution"):
        check_translation(statements_of(problem), b"p cnf 0 1\n0\n", "cnf", tmp_path / "p")


def test_a_trace_cannot_start_after_the_first_clause():
    engine = Cadical()
    engine.add_clauses([1, 2, 0], 2)
    with pytest.raises(ValueError, match="too late"):
        engine.start_trace()
    assert engine.take_trace() == b""
