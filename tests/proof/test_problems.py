"""The way from a file to the searches' problem: the formula, normalising, presolve and workers."""

import random
from collections import Counter

import pytest

import optbase
from fuzz.enumeration import solutions
from fuzz.generators import generate
from optbase.checker import CheckedProof, Conclusion, check_proof
from optbase.opb import parse_problem, read_problem
from optbase.opb.problem import statements_of
from optbase.opb.reader import parse_statements, read_statements
from optbase.portfolio.scheduler import Scheduler
from optbase.proof.origins import derive_clique
from problem.test_presolve import sparse_problem
from proof.certify import FORMATS, certified, proving
from relaxation.problems import as_opb, enumerate_solutions, tight_problem
from solver.runs import INPUTS


def test_problems_of_every_structure_are_proved(tmp_path):
    kinds = Counter()
    for seed in range(250):
        problem, _ = generate(random.Random(seed))
        if problem.variables <= 14 and (found := solutions(problem)) is not None:
            result = certified(parse_problem(problem.text()), tmp_path / "p", FORMATS[seed % 2])
            assert (result.status == "UNSAT") == (not found)
            if found and problem.sense:
                assert result.objective == problem.sign * min(map(problem.cost, found))
            kinds[problem.sense] += 1
    assert len(kinds) == 4 and min(kinds.values()) > 3


def random_wbo(rng):
    """Soft constraints of either sign, with every relation, products and repeats."""
    lines = [f"soft: {rng.choice(['', '', rng.randint(1, 9)])} ;"]
    for _ in range(rng.randint(1, 6)):
        terms = [
            f"{rng.randint(-3, 3):+} "
            + " ".join(rng.choice(["", "~"]) + rng.choice(NAMES) for _ in range(rng.choice(SIZES)))
            for _ in range(rng.randint(1, 3))
        ]
        weight = rng.choice(["", *[f"[{rng.randint(-4, 6)}]"] * 4])
        relation = rng.choice([">=", ">=", "<=", "<", ">", "=", "!="])
        lines.append(f"{weight} {' '.join(terms)} {relation} {rng.randint(-1, 2)} ;")
    return "\n".join(lines)


NAMES, SIZES = ["x1", "x7", "a", "_b1", "z_y6", '"two words"'], [1, 1, 1, 2, 3]


def test_the_formula_has_the_optimum_of_the_statements(tmp_path):
    for seed in range(400):
        problem = parse_problem(random_wbo(random.Random(seed)))
        result = certified(problem, tmp_path / "p", FORMATS[seed % 2], search="cutting_planes")
        assert result.objective == optbase.solve(problem, search="cutting_planes").objective


@pytest.mark.parametrize("version", FORMATS)
@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("h 1 2 1 0\n3 -1 0\n4 -2 -2 0\n2 -1 -2 0\n5 0\n1 1 -1 0\n", "a.wcnf", (True, 8, 8)),
        ("p cnf 2 4\n1 2 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n", "a.cnf", (False,)),
        ("2 x1 2 x2 = 1 ;", "a.opb", (False,)),
        ("2 x1 2 x2 2 x3 2 x4 >= 5 ;\n3 x1 3 x2 3 x3 3 x4 <= 8 ;", "a.opb", (False,)),
        ("min: ;\n1 x1 1 x2 >= 1 ;", "a.opb", (True, 0, 0)),
        ("max: 2 x1 3 ~x1 1 x2 ;", "a.opb", (True, -4, -4)),
    ],
)
def test_edge_cases_are_proved(tmp_path, version, text, name, expected):
    (tmp_path / name).write_text(text)
    optbase.solve(tmp_path / name, proof=tmp_path / "p", proof_format=version)
    assert check_proof(parse_statements(text.encode(), name), tmp_path / "p") == Conclusion(
        *expected
    )


@pytest.mark.parametrize(
    ("text", "count", "optimum"),
    [("h 1 2 0\n3 1 1 0\n", 2, 0), ("h 1 2 0\n3 0\n", 1, 3), ("3 0\n0 0\n", 0, 3)],
)
def test_wcnf_has_the_constraints_that_veripb_3_loads(tmp_path, text, count, optimum):
    assert certified(parse_problem(text), tmp_path / "p").objective == optimum
    assert (tmp_path / "p").read_text().splitlines()[1] == f"f {count} ;"


@pytest.mark.parametrize("header", ["", "p wcnf 3 1 9\n"])
def test_soft_clauses_of_every_shape_are_proved(tmp_path, header):
    for seed in range(60):
        rng, lines = random.Random(seed), [header]
        for _ in range(rng.randint(1, 6)):
            literals = rng.choices([1, -1, 2, -2, 3], k=rng.randint(0, 3))
            weight = rng.choice([0, 1, 2, 5, 9 if header else "h"])
            lines.append(f"{weight} {' '.join(map(str, literals))} 0\n")
        (path := tmp_path / "a.wcnf").write_text("".join(lines))
        result = certified(read_problem(path), tmp_path / "p", FORMATS[seed % 3 == 0])
        assert result.objective == optbase.solve(path).objective


def test_a_proof_without_constraints_concludes_no_bound(tmp_path):
    statements = parse_statements(b"min: 1 x1 ;", "a.opb")
    with proving(statements, tmp_path / "p") as shared:
        assert shared.lower_bound == 0
    assert check_proof(statements, tmp_path / "p") == Conclusion()


def test_nothing_is_deleted_within_a_subproof(tmp_path):
    statements = parse_statements(b"1 x1 1 x2 >= 1 ;\n1 x1 1 x3 >= 1 ;\n1 x2 1 x3 >= 1 ;", "a.opb")
    with proving(statements, tmp_path / "p") as shared:
        negation = shared.proof.suppose_not(([1, 2, 3], [1, 1, 1], 2))
        clique = derive_clique(shared.proof, [1, 2, 3])
        shared.proof.refute([shared.proof.combine([(negation, 1), (clique, 1)])])
    assert CheckedProof(statements, tmp_path / "p").contains([(1, "x1"), (1, "x2"), (1, "x3")], 2)


@pytest.mark.parametrize("name", ["plan.lp", "plan.mps", "product.opb", "quoted-names.opb"])
def test_each_format_is_proved(tmp_path, name):
    result = optbase.solve(INPUTS / name, proof=tmp_path / "p")
    found = check_proof(read_statements(INPUTS / name), tmp_path / "p")
    assert found.satisfiable and found.lower == found.upper
    assert result.objective == optbase.solve(INPUTS / name).objective


def test_every_row_and_the_bound_of_a_presolved_problem_are_derived(tmp_path):
    used, path = Counter(), tmp_path / "p"
    for seed in range(600):
        stated = sparse_problem(random.Random(seed))
        statements, version = statements_of(as_opb(*stated)), FORMATS[seed % 2]
        with proving(statements, path, version) as shared:
            used.update(name for name, count in shared.presolve(10**6).items() if count)
            proof, store = shared.proof, shared.problem.constraints
            for row in range(0 if shared.settled else len(store)):
                literals, weights, lower, upper = store.row(row)
                proof.implied((literals, weights, lower), proof.row(shared.problem, row, 0))
                if upper is not None:
                    negated = literals, [-each for each in weights], -upper
                    proof.implied(negated, proof.row(shared.problem, row, 1))
            Scheduler(shared, ["cutting_planes"]).run()
        best = min(enumerate_solutions(*stated).values(), default=None)
        assert check_proof(statements, path) == Conclusion(best is not None, best, best)
    assert all(
        used[name] >= 5 for name in ("probed", "equivalent", "dominated_rows", "clique_rows")
    )


@pytest.mark.parametrize(("threads", "search"), [(2, None), (5, None), (3, "cutting_planes")])
def test_workers_write_one_proof(tmp_path, threads, search):
    path, from_workers = tmp_path / "p", 0
    for seed in range(6):
        problem = as_opb(*tight_problem(random.Random(seed), 26, 1000))
        result = certified(problem, path, FORMATS[seed % 2], threads=threads, search=search)
        assert result.objective == optbase.solve(problem).objective
        from_workers += "w" in path.read_text()
    assert from_workers or not search
