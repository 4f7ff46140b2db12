"""LP and MPS: HiGHS writes random programs, and solves them for comparison."""

import random
import re
from fractions import Fraction
from itertools import product
from operator import eq, ge, le

import highspy
import pytest
from click.testing import CliRunner

import optbase
from opb.test_damage import mutated
from optbase.cli import main
from optbase.compare import Status, compare
from optbase.opb import InputError, parse_problem, plain_problem
from solver.runs import INPUTS, run

PLANS = [INPUTS / "plan.lp", INPUTS / "plan.mps"]


def best_plan():
    plans = [(c, t, o) for c in range(20) for t in range(5) for o in (0, 1)]
    fits = [
        (c, t, o)
        for c, t, o in plans
        if 3 * c + 8 * t <= 43 and 2 * c + 3 * t - 6 * o <= 16 and c >= 2 * t
    ]
    return max((Fraction(10 * c + 17 * t - 12 * o + 40, 4), c, t, o) for c, t, o in fits)


def random_program(rng):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    columns = []
    for number in range(5):
        lower, span = rng.choice([0, 0, -3, 2]), rng.choice([0, 1, 1, 5, 8])
        columns.append(highs.addIntegral(lower, lower + span, name=f"v{number}"))

    def linear():
        return highs.qsum(
            rng.choice([-9, -4, -1, 1, 2, 7]) / 4 * each for each in rng.sample(columns, 3)
        )

    for _ in range(3):
        side = rng.randint(-6, 12) / 2
        highs.addConstr(
            rng.choice([linear() <= side, linear() >= -side, -side <= linear() <= side + 9])
        )
    rng.choice([highs.minimize, highs.maximize])(linear() + rng.choice([0, 1.5]))
    return highs


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_optimum_is_that_of_highs(tmp_path, suffix):
    solved = 0
    for seed in range(60):
        highs, path = random_program(random.Random(seed)), tmp_path / f"program.{suffix}"
        highs.writeModel(str(path))
        result = optbase.solve(path)
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            assert result.status == "UNSAT"
        elif result.status != "SAT":
            assert result.objective == pytest.approx(highs.getObjectiveValue())
            solved += 1
    assert solved > 20


@pytest.mark.parametrize("path", PLANS, ids=lambda path: path.suffix)
def test_answer_has_the_users_names_and_scale(binaries, path):
    value, chairs, tables, overtime = best_plan()
    result = optbase.solve(path)
    assert (result.objective, result.bound) == (value, value)
    assert result.model == {"chairs": chairs, "tables": tables, "overtime": bool(overtime)}
    assert optbase.solve(path, hint=result.model, callback=lambda _: True).model == result.model
    output = run([binaries / "minisatp+", "-v0", "-"], path.read_text()).stdout
    words = f"chairs={chairs} tables={tables} {'' if overtime else '-'}overtime"
    assert output.endswith(f"o {float(value):g}\ns OPTIMUM FOUND\nv {words}\n")
    checked = CliRunner().invoke(main, ["check", str(path), "-"], input=output)
    assert f"objective value {float(value):g}" in checked.output
    for wrong in ("tables=9", "tables=0"):
        damaged = output.replace(f"tables={tables}", wrong)
        assert CliRunner().invoke(main, ["check", str(path), "-"], input=damaged).exit_code == 1


def test_goal_is_in_the_users_scale(binaries):
    goal = int(best_plan()[0])
    codes = [run([binaries / "minisatp+", f"-goal={goal + k}", PLANS[0]]).code for k in (0, 1)]
    assert codes == [30, 20]


def test_compare_gives_every_solver_each_format_and_names_what_it_skips(tmp_path, capsys):
    for name in ("plan.mps", "headerless.wcnf", "legacy.opb.lzma"):
        (tmp_path / name).write_bytes((INPUTS / name).read_bytes())
    (tmp_path / "notes.txt").write_text("")
    results = compare([tmp_path], {"default": "", "paper": "--classic"}, progress=True)
    assert {run.status for run in results} == {Status.OPTIMUM}
    assert [run.objective for run in results][::2] == [3, 1, best_plan()[0]]
    assert "skipped, since no instance is named so: notes.txt" in capsys.readouterr().err


def test_fixed_mps_may_have_spaces_in_names(binaries):
    text = PLANS[1].read_text().replace("chairs", "a seat").replace("overtime", "1 shift ")
    value, chairs, _, overtime = best_plan()
    result = optbase.solve(parse_problem(text))
    assert (result.objective, result.model["a seat"], result.model["1 shift"]) == (
        value,
        chairs,
        overtime,
    )
    assert f'v "a seat"={chairs} ' in run([binaries / "minisatp+", "-"], text).stdout


def test_comment_of_pulp_gives_the_sense():
    text = "NAME x\nROWS\n N c\nCOLUMNS\n x c 3\nBOUNDS\n BV b x\nENDATA\n"
    problems = [parse_problem(f"*SENSE:{sense}\n{text}") for sense in ("Minimize", "Maximize")]
    assert [optbase.solve(problem).objective for problem in problems] == [0, 3]


def test_line_breaks_within_sums_change_nothing():
    """Terms within a line are read whole, and others token by token."""
    text = "max\n 2 a + 1.5 b - a +b - 0 c + 4\nst\n a + 2 b - 1e1 c >= 1\n 1 <= a + c <= 1\n"
    text += " a + b <= + inf\nbin\n a b c\nend\n"
    broken = re.sub(r"([-+]) ", r"\1\n", text)
    assert optbase.solve(parse_problem(text)).objective == Fraction(15, 2)
    assert plain_problem(parse_problem(broken)).text == plain_problem(parse_problem(text)).text


@pytest.mark.parametrize("kind", ["lp", "mps"])
def test_indicator_rows_have_the_optimum_of_enumeration(kind):
    rng, relations = random.Random(4), {"L": ("<=", le), "G": (">=", ge), "E": ("=", eq)}
    for _ in range(60):
        a, b, cost, price, side = (rng.choice([-7, -3, -1, 2, 5]) for _ in range(5))
        letter, value = rng.choice("LGE"), rng.randint(0, 1)
        low, high = rng.choice([(0, 1), (0, 1), (0, 0), (1, 1)])
        relation, holds = relations[letter]
        texts = {
            "lp": f"min\n {cost} x {price:+} z\nst\n c: z = {value} -> {a} x {b:+} z {relation} "
            f"{side}\nbounds\n -2 <= x <= 3\n {low} <= z <= {high}\ngen\n x z\nend\n",
            "mps": f"ROWS\n N o\n {letter} c\nCOLUMNS\n x o {cost} c {a}\n z o {price} c {b}\nRHS\n"
            f" c {side}\nBOUNDS\n LI x -2\n UI x 3\n LI z {low}\n UI z {high}\n"
            f"INDICATORS\n IF c z {value}\nENDATA\n",
        }
        values = [
            cost * x + price * z
            for x, z in product(range(-2, 4), {low, high})
            if z != value or holds(a * x + b * z, side)
        ]
        assert optbase.solve(parse_problem(texts[kind])).objective == min(values, default=None)


def test_typed_signs_are_read():
    text = "max\n 3*x \N{MINUS SIGN} 2 * y\nst\n x - y ≤ 0\n x + y ≥ 1\nbin\n x y\nend\n"
    assert optbase.solve(parse_problem(text)).objective == 1


def test_rows_may_imply_bounds_and_integrality():
    text = "min\n z + w\nst\n 2 z - 4 a - 6 b = 2\n a + b >= 1\n"
    text += "bounds\n z free\n w = 0.1\nbin\n a b\nend\n"
    result = optbase.solve(parse_problem(text))
    assert (result.objective, result.model["z"]) == (Fraction(31, 10), 3)


@pytest.mark.parametrize(
    ("text", "message", "unsupported"),
    [
        (
            "min\n x + y\nst\n x + y >= 1\nbin\n x\nend\n",
            '2:6: the variable "y" is continuous',
            True,
        ),
        (
            "max\n x\nst\n x >= 1\ngen\n x\nend\n",
            '2:2: the variable "x" needs a finite upper',
            True,
        ),
        ("min\n x\nst\n x >= 1\nbin\n x\n", '7:1: expected "End"', False),
        ("min\n x\nst\n x y >= 1\nend\n", '4:4: expected "+", "-" or a relation', False),
        ("min\n [ x ^ 2 ] / 2\nend\n", "2:2: products are not supported", True),
        ("min\n x\nst\n b = 1 <-> x >= 1\nend\n", "4:8: equivalences are not", True),
        ("min\n x\nst\n b >= 1 -> x >= 1\nend\n", "4:9: expected a test such as", False),
        ("min\nst\n b = 2 -> b = 1\nbin\n b\nend\n", '3:2: the indicator "b" must be', False),
        (
            "min\nst\n b = 1 -> x <= 1\nbin\n b\ngen\n x\nend\n",
            '3:11: the variable "x" needs',
            True,
        ),
        ("min\nst\n x <= 1 - y\n + x >= 0\nend\n", "3:9: expected only a number on the", False),
        ("min\nst\n x <= y\nend\n", "3:7: expected only a number on the right", False),
        ("min\n 1e999999999 x\nend\n", '2:2: "1e999999999" passes the limit', True),
        ("ROWS\n N c\nCOLUMNS\n x d 1\nENDATA\n", '4:4: there is no row "d"', False),
        ("ROWS\n N c\nCOLUMNS\n x c 1,5\nENDATA\n", '4:6: expected a number, found "1,5"', False),
        ("ROWS\n N c\nCOLUMNS\n x c 1\n", "5:1: the file ends without ENDATA", False),
        ("ROWS\n N c\nCOLUMNS\n x c 1\nQUADOBJ\n", '5:1: the section "QUADOBJ" is not', True),
    ],
)
def test_an_error_names_its_place_and_cause(text, message, unsupported):
    with pytest.raises(InputError, match=re.escape(f"f:{message}")) as caught:
        parse_problem(text, "f")
    assert caught.value.unsupported == unsupported


@pytest.mark.parametrize("path", PLANS, ids=lambda path: path.suffix)
def test_damaged_text_is_read_or_refused_with_its_place(path):
    rng, refused = random.Random(1), 0
    for _ in range(2000):
        try:
            parse_problem(mutated(path.read_bytes(), rng), path.name)
        except InputError as error:
            assert re.match(r"plan\.\w+:\d+:\d+: \S", str(error))
            refused += 1
    assert 500 < refused < 2000


def test_quoted_names_and_negative_soft_weights(binaries):
    path = INPUTS / "quoted-names.opb"
    output = run([binaries / "minisatp+", "-v0", path]).stdout
    assert output.endswith('o 1\ns OPTIMUM FOUND\nv "a b" -"c"\n')
    assert CliRunner().invoke(main, ["check", str(path), "-"], input=output).exit_code == 0
    text = "soft: ;\n[-3] +1 a +1 b >= 1 ;\n[2] +1 a >= 1 ;\n[-1] +1 a +1 b = 1 ;\n"
    assert optbase.solve(parse_problem(text)).objective == -2
