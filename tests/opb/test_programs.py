"""LP and MPS: HiGHS writes random programs, and solves them for comparison."""

import random
import re
from fractions import Fraction

import highspy
import pytest
from click.testing import CliRunner

import optbase
from opb.test_damage import mutated
from optbase.cli import main
from optbase.compare import Status, compare
from optbase.opb import InputError, parse_problem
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
    assert [run.objective for run in results][::2] == [3, 1, round(best_plan()[0])]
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
        ("min\n x\nst\n b = 1 -> x >= 1\nend\n", "4:8: indicator constraints are not", True),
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
