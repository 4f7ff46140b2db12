"""Numbers that were doubles are read as the fractions that they stand for, and no others are."""

import json
import random
from fractions import Fraction

import pytest
from click.testing import CliRunner

import optbase
from optbase.cli import main
from optbase.opb import InputError, parse_problem
from solver.runs import INPUTS, run

ROUNDED = INPUTS / "rounded.lp"


def read(word, decimals="snap"):
    problem = parse_problem(f"max\n {word} x\nst\nbin\n x\nend\n", decimals=decimals)
    return problem.notation.user_value(problem.objective_value([True]))


@pytest.mark.parametrize("style", ["%.12g", "%.12e", "%.15g", "%r", "%.17g", "%.25g"])
def test_printed_fractions_are_recovered(style):
    rng = random.Random(style)
    for _ in range(400):
        denominator = rng.choice([rng.randint(2, 30), rng.randint(2, 400), 100, 1000])
        meant = Fraction(rng.randint(1, 9 * denominator), denominator)
        word = style % float(meant)
        assert (read(word), read(word, "exact")) == (meant, Fraction(word))


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        (repr(0.1 + 0.2), "3/10"),
        (repr(1.1 * 1.1), "1.21"),
        (repr(sum([0.1] * 10, 1e-17) - 2**-53), "1"),
        ("1234.5678899999999", "1234.56789"),
        ("123456.666667", "370370/3"),
        ("1.42857142857e-05", "1/70000"),
        ("0.047619047619", "1/21"),
        ("0.33333333333300003", "1/3"),
    ],
)
def test_errors_of_doubles_are_undone(word, meant):
    assert read(word) == Fraction(meant)


@pytest.mark.parametrize(
    "word",
    [
        "0.333333",
        "0.33333333333",
        "90583.742268",  # 8786623/97 to twelve digits, by chance
        "0.1240818468",  # 473/3812 likewise
        "0.333333333334",
        "0.1000000000001",
        "3.14159265359",
        "1234567890.33",
        "999999999999",
        "333333333333333333",
        "9.9999999999999992e+22",
        "1.00000000000000000001",
        "1e-400",
    ],
)
def test_other_numbers_keep_every_digit(word):
    assert read(word) == Fraction(word)


def test_random_doubles_are_seldom_changed():
    rng = random.Random(1)
    words = [f"{rng.uniform(0.1, 100):.12g}" for _ in range(3000)]
    assert sum(read(word) != Fraction(word) for word in words) <= 3


@pytest.mark.parametrize(
    "text",
    [
        "ROWS\n N o\n L c\nCOLUMNS\n x o 1 c 0.1\nRHS\n c 10.2\nRANGES\n c {!r}\nBOUNDS\n"
        " UI x 999\nENDATA\n",
        "ROWS\n N o\n E c\nCOLUMNS\n x o 1 c 0.1\n s c 1\nRHS\n c 10.2\nBOUNDS\n UP s {!r}\n"
        " UI x 999\nENDATA\n",
        "min\n x\nst\n 0.1 x - s = 10.2\nbounds\n -{!r} <= s <= 0\ngen\n x\nend\n",
    ],
)
def test_width_of_a_range_has_the_error_of_its_sides(text):
    assert 10.2 - 10 < 0.2 - 5e-16
    assert optbase.solve(parse_problem(text.format(10.2 - 10))).objective == 100


def test_fractions_without_a_short_common_denominator_are_refused():
    text = "min\n" + " + ".join(f"{1 / k!r} x{k}" for k in range(2, 6000)) + "\nst\nbin\n"
    text += " ".join(f"x{k}" for k in range(2, 6000)) + "\nend\n"
    with pytest.raises(InputError, match="--decimals=exact"):
        parse_problem(text)
    assert len(parse_problem(text, decimals="exact").variables) == 5998


def test_every_way_in_takes_the_choice(binaries, tmp_path):
    snapped, exact = (
        run([binaries / "minisatp+", *f, ROUNDED]) for f in ([], ["--decimals=exact"])
    )
    assert (snapped.code, snapped.stdout.count("0.333333333333 as 1/3")) == (30, 1)
    assert (exact.code, "1/3" in exact.stdout) == (20, False)
    for choice, count in (("snap", 1), ("exact", 0)):
        flag, out = f"--decimals={choice}", tmp_path / f"{choice}.lp"
        checked = CliRunner().invoke(main, ["check", flag, str(ROUNDED), "-"], input=snapped.stdout)
        assert checked.exit_code == 1 - count
        CliRunner().invoke(main, ["convert", flag, str(ROUNDED), str(out)])
        assert len(list(optbase.solutions(out))) == count
        assert len(list(optbase.solutions(ROUNDED, decimals=choice))) == count
        assert (optbase.solve(ROUNDED, decimals=choice).status == "OPTIMUM") == count
    with pytest.raises(ValueError, match='"snap" or "exact"'):
        optbase.solve(ROUNDED, decimals="round")


def test_values_whose_digits_do_not_end_are_printed_checked_and_proved(binaries, tmp_path):
    path, proof = tmp_path / "thirds.lp", tmp_path / "proof.pbp"
    path.write_text(
        "max\n 0.333333333333 n + 1e-30 b + s\nst\n 0.142857142857 n + b <= 0.714285714286\n"
        " 3 s - n = 0\ngen\n n\nbin\n b\nend\n"
    )
    assert optbase.solve(path).model == {"n": 5, "b": False, "s": Fraction(5, 3)}
    output = run([binaries / "minisatp+", f"--proof={proof}", path]).stdout
    checked = CliRunner().invoke(main, ["check", str(path), "-", f"--proof={proof}"], input=output)
    assert "the proof shows that no solution is better than 3.33333" in checked.stdout
    document = json.loads(run([binaries / "minisatp+", "--json", path]).stdout)
    assert (document["objective"], document["model"]["s"]) == pytest.approx((10 / 3, 5 / 3))
