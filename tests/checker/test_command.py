"""`optbase check --proof` exits 0 only if the proof establishes what was printed."""

import bz2
import gzip
import lzma
from pathlib import Path

import pytest
from click.testing import CliRunner

from checker.test_rules import COVER, DERIVABLE, UNSAT, format_1, format_3
from optbase.checker import CheckedProof
from optbase.cli import main
from optbase.opb.reader import parse_statements

OPTIMAL = format_3("soli x1 ~x2;", "rup >= 1;", conclusion="BOUNDS 2 : 3 2")
STOPPED = format_3("soli ~x1 x2;", "pol 1 2 *;", conclusion="BOUNDS 1 : 3 3")
REFUTATION = format_3("rup 1 x2 >= 1;", "rup >= 1;", conclusion="UNSAT")
MAXIMUM = "max: +2 x1 +3 x2 ;\n+1 x1 +1 x2 <= 1 ;\n"
AT_MOST_4 = format_3("soli x1 ~x2;", "pol 1 3 *;", conclusion="BOUNDS -4 : 3 -2")
CNF = "p cnf 2 4\n1 2 1 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
WCNF = "h 1 2 0\n2 -1 0\n3 -2 0\n"
LP = "Minimize\n 0.2 x1 + 0.3 x2 + 1\nSubject To\n x1 + x2 >= 1\nBinary\n x1 x2\nEnd\n"


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(problem, output, proof):
        Path("problem").write_text(problem)
        Path("proof").write_bytes(proof.encode() if isinstance(proof, str) else proof)
        arguments = ["check", "problem", "-", "--proof", "proof"]
        result = CliRunner().invoke(main, arguments, input=output, catch_exceptions=False)
        return result.exit_code, result.output

    return run


@pytest.mark.parametrize(
    ("problem", "output", "proof", "verdict"),
    [
        (COVER, "o 2\ns OPTIMUM FOUND\nv x1 -x2", OPTIMAL, "better than 2"),
        (
            COVER,
            "o 2\ns OPTIMUM FOUND\nv x1 -x2",
            format_1("o x1 ~x2", "u >= 1 ;", "c 3"),
            "than 2",
        ),
        (COVER, "o 5\nv x1 x2\no 2\ns OPTIMUM FOUND\nv x1 -x2", OPTIMAL, "better than 2"),
        (COVER, "c lower bound 1\no 3\ns SATISFIABLE\nv -x1 x2", STOPPED, "better than 1"),
        (COVER, "c lower bound 0\ns UNKNOWN", format_3(), "better than 0"),
        (MAXIMUM, "c upper bound 4\ns SATISFIABLE\nv x1 -x2", AT_MOST_4, "better than 4"),
        (UNSAT, "s UNSATISFIABLE", REFUTATION, "there is no solution"),
        (CNF, "s UNSATISFIABLE", REFUTATION, "there is no solution"),
        (CNF.replace("-1 -2", "1 2"), "s SATISFIABLE\nv 1 2 0", format_3(), "the proof holds"),
        (WCNF, "o 2\ns OPTIMUM FOUND\nv 10", OPTIMAL, "better than 2"),
        (LP, "c lower bound 1.2\no 1.2\ns OPTIMUM FOUND\nv x1 -x2", OPTIMAL, "better than 1.2"),
    ],
)
def test_an_answer_that_the_proof_establishes(command, problem, output, proof, verdict):
    code, text = command(problem, output, proof)
    assert (code, text[:9]) == (0, "verified:")
    assert verdict in text


@pytest.mark.parametrize(
    ("problem", "output", "proof", "cause"),
    [
        (COVER, "s OPTIMUM FOUND\nv -x1 x2", OPTIMAL, "proof:5: the answer is OPTIMUM FOUND, but"),
        (COVER, "s OPTIMUM FOUND\nv x1 -x2", STOPPED, "only that no solution is better than 1"),
        (COVER, "s OPTIMUM FOUND\nv x1 -x2", format_1("o x1 ~x2"), "proof:3: the answer is OPT"),
        (COVER, "s OPTIMUM FOUND\nv -x1 -x2", OPTIMAL, "wrong answer"),
        (COVER, "o 2\ns OPTIMUM FOUND\nv x1 -x2\nv x1 x2", OPTIMAL, "last model's objective value"),
        (COVER, "s UNSATISFIABLE", OPTIMAL, "does not conclude"),
        (COVER, "s UNSATISFIABLE", format_1("o x1 ~x2", "u >= 1 ;", "c 3"), "does not conclude"),
        (COVER, "o 2\ns UNKNOWN", STOPPED, "shows the value 2"),
        (COVER, "c lower bound 2\nc lower bound 1\ns UNKNOWN", STOPPED, "bound 2 is printed"),
        (COVER, "\x1b[1mc lower bound 2\x1b[0m\ns UNKNOWN", STOPPED, "bound 2 is printed"),
        (MAXIMUM, "c upper bound 3\ns UNKNOWN", AT_MOST_4, "bound 3 is printed"),
        (LP, "c lower bound 1.11\ns UNKNOWN", STOPPED, "better than 1.1"),
        (UNSAT, "s UNSATISFIABLE", format_3("rup 1 x2 >= 1;", "rup >= 1;"), "does not conclude"),
        (UNSAT.replace("~x1 +1 ~x2", "x1 +1 x2"), "s UNSATISFIABLE", REFUTATION, "proof:3: unit"),
        (UNSAT, "s UNSATISFIABLE", b"\0\xff" * 99, "proof:1: expected"),
        (UNSAT, "s UNSATISFIABLE", format_3().encode()[:33] + b"\xff\0;", "proof:2: the rule"),
    ],
)
def test_an_answer_that_claims_more(command, problem, output, proof, cause):
    code, text = command(problem, output, proof)
    assert code == 1
    assert cause in text


@pytest.mark.parametrize("archive", [gzip, bz2, lzma])
def test_a_compressed_proof_is_read_and_a_truncated_one_refused(command, archive):
    packed = archive.compress(REFUTATION.encode())
    assert command(UNSAT, "s UNSATISFIABLE", packed)[0] == 0
    members = [archive.compress(line.encode()) for line in REFUTATION.splitlines(keepends=True)]
    assert command(UNSAT, "s UNSATISFIABLE", b"".join(members))[0] == 0
    code, text = command(UNSAT, "s UNSATISFIABLE", packed[: len(packed) // 2])
    assert (code, text) == (1, "proof:1: the archive is truncated or damaged\n")


@pytest.mark.parametrize(
    "proof",
    [
        format_3("f 1;", "del id 1;", "red 1 ~x1 >= 1 : x1 -> 0;"),
        format_3("f 1;", "del id 1;", "red 1 ~x1 >= 1 : y1 -> 1 x1 -> 0 : subproof", "qed;"),
        format_1("del id 1", "red 1 ~x1 >= 1 ; x1 -> 0"),
    ],
)
def test_the_proof_of_an_export_may_not_change_a_variable_of_the_problem(command, proof):
    refusal = "proof:4: the witness maps x1, whose value this proof must preserve\n"
    assert command("+1 x1 >= 1 ;\n", "c var 1 x1\np cnf 1 1\n-1 0\n", proof) == (1, refusal)


@pytest.mark.parametrize("output", ["NONE", DERIVABLE])
def test_the_proof_of_an_export_may_define_variables(command, output):
    proof = format_3("red 1 y1 1 ~x1 >= 1 : y1 -> x1;").replace("NONE", output, 1)
    cnf = "c var 1 x1\nc proof 2 y1\np cnf 2 2\n1 0\n-1 2 0\n"
    verdict = "verified: the proof derives all 2 clauses from the problem\n"
    assert command("+1 x1 >= 1 ;\n", cnf, proof) == (0, verdict)


def test_lines_are_counted_across_chunks_and_may_be_longer_than_one(command):
    rules = ["% " + "-" * 3_000_000, "pol 1" + " 1 +" * 500_000 + ";", *["pol 1;"] * 200_000]
    code, text = command(UNSAT, "s UNKNOWN", format_3(*rules, "e 1 x1 >= 1 : 5;"))
    assert (code, text) == (1, "proof:200004: constraint 5 does not equal this one\n")


def test_the_final_database_can_be_asked_for_a_constraint(tmp_path):
    (tmp_path / "proof").write_text(format_3("rup 1 x2 >= 1;", "del id 1;"))
    proof = CheckedProof(parse_statements(UNSAT.encode(), "problem"), tmp_path / "proof")
    assert proof.contains([(1, "x2")], 1)
    assert proof.contains([(-1, "x2"), (1, "~x1")], 0)
    assert not proof.contains([(1, "x1"), (1, "x2")], 1)
    assert not proof.contains([(1, "y9")], 1)
