"""LP and MPS as each tool writes them. The optima are small enough to work out by hand."""

import random
import re
import time
import tracemalloc
from itertools import pairwise

import pytest
from click.testing import CliRunner

import optbase
from optbase.cli import main
from optbase.opb import InputError, parse_problem, read_problem
from optbase.problem import watch
from solver.runs import INPUTS, run


def lp(rows=" x + y <= 7", rest="Bounds\n x <= 5\n y <= 5\nGenerals\n x y", goal=" 2 x + y"):
    """As it stands, its optimum is 12."""
    return f"Maximize\n{goal}\nSubject To\n{rows}\n{rest}\nEnd\n"


def mps(bounds=" UP B x 5", sides=" R c 7", entries=" x o -2 c 1", rows=" L c", head="NAME t"):
    """As it stands, its optimum is -10."""
    columns = f" M 'MARKER' 'INTORG'\n{entries}\n M 'MARKER' 'INTEND'"
    return (
        f"{head}\nROWS\n N o\n{rows}\nCOLUMNS\n{columns}\nRHS\n{sides}\nBOUNDS\n{bounds}\nENDATA\n"
    )


def optimum(text):
    return optbase.solve(parse_problem(text, "f")).objective


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("star-set.mps", (-12,)),
        ("zero-lower-negative-upper.mps", None),
        ("int-section.lp", (12,)),
        ("large-right-side.lp", (1,)),
        ("rounded.lp", (3,)),
        ("tenths.mps", (3,)),
        ("dollar-comment.mps", (-12,)),
        ("late-column.mps", (-12,)),
        ("latin1.lp", (-12,)),
        ("keyword-name.lp", (2,)),
        ("two-objectives.lp", (9, 6)),
    ],
)
def test_files_have_the_optimum_of_other_solvers(name, values):
    result = optbase.solve(read_problem(INPUTS / name))
    assert (result.objectives or None) == values
    assert result.status == ("OPTIMUM" if values else "UNSAT")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("max 2x+y st x+y<=7 bounds x<=5 y<=5 gen x y end", 12),
        (lp(rest="Bounds\n x <= 5\nBinaries y Generals x"), 11),
        (lp(rest="Bounds:\n -3 <= x <= -1\nInts:\n x\nBins\n y"), -1),
        (lp(" none: <= 3\n 1st-row: x + y <= 7\n c[a:b] : 0 >= -1"), 12),
        (lp(" -inf <= x + y <= 7\n 9 >= x + y + 3 >= 1"), 11),
        (lp(" x + y <= 7\nLazy Constraints 2\n x <= 4\nDelayed Rows\n y <= 2"), 10),
        (lp(" x + y <= 7\nGeneral Constraints\n i: b=1 -> x =< 1", "bin\n b x y"), 3),
        (lp(goal=" obj: 2 x + y + 1.5e1"), 27),
        (lp(" x + y <= 1e30\n x - y >= -1e+20"), 15),
        (lp(" 0.5 x + 0.25 y - ~r_1 = 1", "bounds\n 0 <= ~r_1 <= 0.3\ngen\n x y"), 5),
        (lp(" x[a-b,-1] <= 3", "Generals\n x[a-b,-1]", " x[a-b,-1]"), 3),
        (lp(" 2b + a-b <= 1", "Binaries\n2b\na-b", " 3 2b + 2 a-b"), 3),
        (lp(" end + bin <= 7", "Generals\nend\nBinaries\nbin", "OBJ: end + 3 bin"), 9),
        (lp(" bin + st <= 1", "bin\n bin\n st", " bin\n + 2 st"), 2),
        (lp(" inf <= 4", "Bounds\n inf >= 1\nGenerals\n inf", " inf"), 4),
        (lp(" größe ≤ 4", "Generals\n größe", " größe").encode("utf-16"), 4),
        (mps(" UP *BND* x 5", " *RHS* c 7\nRANGES\n *RNG* c 1", " x o 2 c 2"), 6),
        (mps(entries=" * a remark\n *x o -3 c 1", bounds=" UP B *x 2"), -6),
        (mps(" UP B $x 5 $ why", " R $c 3 $ c 9", " $x o -2 $c 1 $ so", " L $c $ cap"), -6),
        (mps(" LO B x 0\n UI B x 10E20", " R c 7"), -14),
        (mps(" FX B x 2\n UI B x 2\n LO B x 2"), -4),
        (mps(sides=" R c 1e30\nRANGES\n R d 1e20", rows=" L c\n G d"), -10),
        (mps(sides=" R c 3\nRANGES\n R c -1", entries=" x o 2 c 1", rows=" E c"), 4),
        (mps(head="NAME\nOBJSENSE  MAXIMIZE", entries=" x o 1D1 c 1"), 50),
        (
            "ROWS\n N  o\nCOLUMNS\n    New York 1  o  -2\nBOUNDS\n UI B  New York 1  5\nENDATA",
            -10,
        ),
        (mps(head="NAME t\n OBJSENSE MAX", entries=" x o 2 c 1"), 10),
        (mps(head=" NAME t\n OBJNAME p", rows=" N p\n L c", entries=" x o 1 p -3"), -15),
        (lp(" x <= 4\n st + x >= 6", "Bounds\n st <= 3\nGenerals\n x st", " - x"), -3),
        (lp(" x + bin <= 7", "Generals\n x bin", " x + 2\n bin"), 14),
        (lp(" x + st <= 7", "Generals\n x st", " x + 2\n st"), 14),
        (lp(" x + end <= 7", "Generals\n x end", " x + 2\n end"), 14),
        (lp(" x! = 3", "Generals\n x!", " x!"), 3),
        (mps(" UP B x 5\nSOS", rows="DELAYEDROWS\n L c"), -10),
    ],
)
def test_dialect_is_read_without_a_warning(text, value):
    assert (optimum(text), parse_problem(text).warning) == (value, None)


GLPK = "* Problem:\n* Class:      MIP\n* Format:     Free MPS\n*\nNAME"


@pytest.mark.parametrize(
    ("text", "value", "warning"),
    [
        (lp(rest="Bounds\n x <= 5\nBinaries\n x y"), 3, '2:4: warning: "x": a binary'),
        (lp(rest="Integers\n x y"), 14, '2:4: warning: "x", "y": read without an upper'),
        (lp() + "Binaries\n x\n", 12, '11:1: warning: "Binaries": the text after'),
        (lp(" c: 2e20 x + 2e20 y <= 3e20"), 2, '4:2: warning: "c": a side of 1e20'),
        (lp(goal=" 2 x + y\n\\* constant term = 4 *\\"), 12, '3:20: warning: "4": GLPK left'),
        (lp(goal=" 2 x + y + 0 z"), 12, '2:14: warning: "z": in no row'),
        (mps(" UP B x -2", " R c -9", " x o 1 c 1", " G c"), -9, '7:2: warning: "x": a negative'),
        (mps(" UP B x 3\n UP B x 5"), -10, '13:7: warning: "x": the later of two'),
        (lp(rest="Bounds\n x <= 1\n x free\nBin\n y\nGen\n x", rows=" x = 3"), 7, "7:4: warning"),
        (lp(" y <= 0", "Bounds\n x = 1e20\nGen\n x y"), 2 * 10**20, '2:4: warning: "x": a bound'),
        (mps(head="NAME t\nMAXIMIZE"), -10, '2:1: warning: "MAXIMIZE": this line after NAME'),
        (mps(sides=" *RHS* d 1 c 7"), 0, '10:2: warning: "*RHS*": read as a comment'),
        (mps(sides=" *RHS* c seven"), 0, '10:2: warning: "*RHS*": read as a comment'),
        (mps(" BV B y"), -2, '12:7: warning: "y": has a bound, but'),
        (mps(sides=" R c 7 o 4", head=GLPK), -6, '7:4: warning: "o": its right side is added'),
    ],
)
def test_where_solvers_disagree_a_warning_names_the_place(text, value, warning):
    assert optimum(text) == value
    assert parse_problem(text, "f").warning.startswith(f"f:{warning}")


@pytest.mark.parametrize(
    ("text", "message", "unsupported"),
    [
        ((INPUTS / "crossed-range.lp").read_text(), "4:12: the relations of a range", False),
        ((INPUTS / "inf-1e20.lp").read_text(), '2:7: the variable "n" needs a finite upper', True),
        (lp(rest="Bounds\n 1 <= x >= 2"), "6:9: the relations of a range", False),
        (lp(" x + y <= 1e20", "gen\n x y"), "2:4: 2 variables need a finite upper", True),
        (lp(" x + y!= 7"), '4:7: LP has no "!="', False),
        (mps(head="NAME\nOBJNAME c"), '2:9: there is no row "c" to be the objective', False),
        (lp(" x + y >= +inf"), "4:12: no value reaches infinity", False),
        (lp(" x + 1,5 y <= 7"), '4:6: expected a number such as 1234.5, found "1,5"', False),
        (lp(rest="Binaries\n x\nGenrals\n y"), '7:1: "Genrals" is neither a section', False),
        ("max\ngen + x\nst\nbin\nx\ngen\nend\n", '6:1: "gen" may be a variable or', False),
        (
            lp(" x + [ x * y ] <= 7"),
            "4:6: products are not supported in LP files: write quad",
            True,
        ),
        (lp(" s: S1:: x:1 y:2"), "4:5: special ordered sets (SOS)", True),
        (
            lp(rest="SOS\n s: S1 :: x:1"),
            '5:1: the section "SOS" is not supported: it holds sp',
            True,
        ),
        (lp(rest="General Constraints\n x = ABS ( y )"), '5:1: the section "General Con', True),
        (mps(" UP B x 5\nQCMATRIX c\n x x 1"), '13:1: the section "QCMATRIX" is not sup', True),
        (mps(entries=" S1 s 'MARKER' 'SOSORG'"), '7:16: the marker "SOSORG" is not sup', True),
        (mps(" SC B x 5"), '12:2: the bound "SC" is not supported: it makes a variable semi', True),
        (mps(entries=" x c 1\n y c 1\n x c 2"), '9:4: "x" is in this row already', False),
        (mps(sides=" R c -inf"), "4:4: the right side of this row cannot be infinite", False),
        (
            "var 1..3: x :: output_var;\nsolve satisfy;\n",
            "1:1: FlatZinc and MiniZinc are not",
            True,
        ),
        ("max: 3x + 2y;\nc1: x + y <= 4;\nint x,y;\n", "3:1: this looks like lp_solve's", False),
    ],
)
def test_refusal_names_the_place_and_the_cause(text, message, unsupported):
    with pytest.raises(InputError, match=re.escape(f"f:{message}")) as caught:
        parse_problem(text, "f")
    assert caught.value.unsupported == unsupported


def test_refusal_lists_every_variable_with_its_fault():
    text = lp(" a + b + n + m + f >= 1", "Bounds\n f free\n f <= 3\nGenerals\n n m f", " a")
    with pytest.raises(InputError) as caught:
        parse_problem(text.replace("+ f", "- f"))
    lines = str(caught.value).splitlines()
    assert [re.findall(r'"(\w)"', line) for line in lines] == [["a", "b"], ["n", "m"], ["f"]]
    assert [re.search("continuous|upper|lower", line)[0] for line in lines] == [
        "continuous",
        "upper",
        "lower",
    ]


def test_conflict_of_an_empty_range_names_its_variable():
    result = optbase.solve(INPUTS / "zero-lower-negative-upper.mps", explain=True)
    assert [each.text for each in result.conflict] == ["0 <= x <= -2"]


RANKED = {
    "lp": lp(
        goal=" low: Priority=1 Weight=-2\n 0.25 x + 1\n a: Priority=3\n x + 0.5\n b: Priority=3\n y"
    ),
    "mps": mps(
        " UP B x 5\n UP B y 5",
        " R c 7 o -1\n R a -0.5",
        " x o 0.25 a 1\n x c 1\n y b 1 c 1",
        " N a 3 1 0 0\n N b 3 1 0 0\n L c",
        "OBJSENSE MAX",
    ).replace(" N o", " N o 1 -2 1e-06 0"),
}


@pytest.mark.parametrize("kind", RANKED)
def test_objectives_are_ranked_and_blended(binaries, tmp_path, kind):
    """First x + y + 0.5, at most 7.5; then -2 (x / 4 + 1), for which x is as small as 2."""
    (path := tmp_path / f"ranked.{kind}").write_text(RANKED[kind])
    output = run([binaries / "minisatp+", "-v0", path]).stdout
    assert output.endswith("o 7.5 -3\ns OPTIMUM FOUND\nv x=2 y=5\n")
    for claim, code in (("-3", 0), ("-3.5", 1)):
        claimed = output.replace("7.5 -3\ns", f"7.5 {claim}\ns")
        assert CliRunner().invoke(main, ["check", str(path), "-"], input=claimed).exit_code == code
    out = tmp_path / "out.opb"
    note = CliRunner().invoke(main, ["convert", str(path), str(out)]).stderr
    factor, constant = map(float, re.search(r"is (\S+) times this one, plus (\S+)", note).groups())
    assert [factor * value + constant for value in optbase.solve(out).objectives] == [7.5, -3]


def test_tolerance_of_an_objective_is_refused():
    with pytest.raises(InputError, match="tolerances are not supported"):
        parse_problem(RANKED["lp"].replace("Priority=3", "Priority=3 RelTol=0.1"))


def test_large_sides_survive_a_conversion_to_lp(tmp_path):
    out = tmp_path / "out.lp"
    CliRunner().invoke(main, ["convert", str(INPUTS / "convert-large.opb"), str(out)])
    with pytest.warns(UserWarning, match="taken as written"):
        assert optbase.solve(out).objective == 1


def test_names_of_any_length_are_told_apart_in_any_order():
    rng = random.Random(0)
    names = sorted({"".join(rng.choices("xy", k=rng.randint(1, 24))) for _ in range(5000)})
    goal = " + ".join(f"{k + 1} {name}" for k, name in enumerate(names))
    rows = [rng.sample(names, 3) for _ in range(2000)]
    text = lp("\n".join(" + ".join(row) + " <= 1" for row in rows), "bin " + " ".join(names), goal)
    problem = parse_problem(text)
    assert problem.variables == names
    assert [[names[v - 1] for v in each.left.terms] for each in problem.constraints] == rows


def chain(length, factor):
    """Each row bounds the next variable, and the last row is the first that can."""
    rows = [f" x{k + 1} - {factor} x{k} <= 0" for k in reversed(range(length))]
    names = " ".join(f"x{k}" for k in range(length + 1))
    return lp("\n".join(rows), f"Bounds\n x0 <= 1\nGenerals\n {names}", " x0")


def test_bounds_that_grow_are_refused_in_little_memory():
    parse_problem(lp())
    tracemalloc.start()
    with pytest.raises(InputError, match="implied bound past the limit of 1000 digits"):
        parse_problem(chain(100, "1e999"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 << 20


def long_row(length):
    terms = " + ".join(f"{2 + k % 7} x{k}" for k in range(length))
    return lp(f" {terms} <= 9", "Generals\n" + "\n".join(f" x{k}" for k in range(length)), " x0")


def long_columns(length):
    return mps("", entries="\n".join(f" x{k} o 0.1 c {k}" for k in range(length)))


@pytest.mark.parametrize("make", [long_row, long_columns, lambda length: chain(length, 1)])
def test_reading_is_linear_and_polls_throughout(make):
    """Quadratic time would be minutes."""
    text, times = make(100_000), [time.process_time()]
    watch.check = lambda: times.append(time.process_time())
    try:
        assert len(parse_problem(text).variables) >= 100_000
    finally:
        watch.check = None
    times.append(time.process_time())
    assert times[-1] - times[1] < 10
    assert max(later - earlier for earlier, later in pairwise(times[1:])) < 0.25
