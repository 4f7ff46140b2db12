"""Each spelling reads as its plain counterpart does."""

import bz2
import gzip
import io
import lzma
import random
from decimal import Decimal

import pytest

from opb.accounts import describe
from optbase.opb import parse_problem, plain_problem
from optbase.opb.integers import parse_integer

PLAIN = "* größe\nmin: +2 x1 -3 x2 ;\n+1 x1 +4 x2 >= 2 ;\n"

SPELLINGS = [
    ("2*a+3*~b>=2;", "+2 a +3 ~b >= 2 ;"),
    ("2a + 3 * b - c == +2", "+2 a +3 b -1 c = 2 ;"),
    ("x1-x2+~x3>=0;", "+1 x1 -1 x2 +1 ~x3 >= 0 ;"),
    ("1 a 2 b + -3 c - -4 d >= - 1 ;", "+1 a +2 b -3 c +4 d >= -1 ;"),
    ("2*a*b + 3 * a * ~c + b c >= 1 ;", "+2 a b +3 a ~c +1 b c >= 1 ;"),
    ("+2.0 a +007 b >= 3.00 ;", "+2 a +7 b >= 3 ;"),
    ("+2\u00a0a \u22123\u2009b \u2265 \u22121;", "+2 a -3 b >= -1 ;"),
    ("R114: +a +b <= 1; @lemma +1 a >= 0 ;;", "+1 a +1 b <= 1 ; +1 a >= 0 ;"),
    ("MAXIMIZE : a ; * best\n", "max: +1 a ;"),
    ("+1 a >= 1 ; min: +1 b ;", "+1 a >= 1 ; Min:b;"),
    ("+1 a\n* +1 b\n+1 c\n>=\n1\n;", "+1 a +1 c >= 1 ;"),
    ("x1\n+ x2 >= 1", "+1 x1 +1 x2 >= 1 ;"),
    ("Soft:5\nc1:[2]a>=1;[+3]c2:b>=1;", "soft: 5 ;\n[2] +1 a >= 1 ; [3] +1 b >= 1 ;"),
]


@pytest.mark.parametrize(("spelling", "plain"), SPELLINGS)
def test_spelling_reads_as_the_plain_form(read, spelling, plain):
    found, expected = read(spelling, plain)
    assert found == expected
    assert found.startswith("variables")


def test_encodings_and_archives_read_as_the_plain_file(read):
    data = PLAIN.encode()
    variants = [
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.rstrip(),
        PLAIN + "\x1a",
        *(PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("\ufeff" + PLAIN).encode("utf-16-be"),
        PLAIN.encode("latin-1"),
        gzip.compress(PLAIN.encode("utf-16")),
        lzma.compress(data, lzma.FORMAT_ALONE),
    ]
    for compress in (gzip.compress, bz2.compress, lzma.compress):
        variants += [compress(data), compress(data[:20]) + compress(data[20:]) + bytes(8)]
    expected, *found = read(PLAIN, *variants)
    assert "min: +2 x1 -3 x2 ;\n+1 x1 +4 x2 >= 2 ;\noffset 0" in expected
    assert found == [expected] * len(variants)


def test_archives_longer_than_a_chunk_are_read_to_the_end(read):
    data = ("*" + "-" * 3_000_000 + "\n" + PLAIN).encode()
    expected, *found = read(data, gzip.compress(data), bz2.compress(data), lzma.compress(data))
    assert found == [expected] * 3


def test_a_line_end_split_between_chunks_counts_once(read):
    lines = 70_000
    for account in read("\r\n" * lines + "?", " " + "\r\n" * lines + "?"):
        assert f".opb:{lines + 1}:1: unexpected" in account


def test_a_dash_is_standard_input(read, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(PLAIN.encode()))))
    assert [describe("-")] == read(PLAIN)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"?")))
    assert describe("-") == 'error <stdin>:1:1: unexpected "?"\n'


def test_names_are_kept_as_written(read):
    names = "x0 x01 x1 X1 _t $v a.b p' y[1][-2] f(g(1),2) z_{1}^{2} n#3 größe 変数 min x99999999999"
    (account,) = read("".join(f"+1 {name} " for name in names.split()) + ">= 1 ;")
    assert f"\nnames {names}\n" in account


def test_many_names_keep_their_variables():
    rng = random.Random(0)
    kinds = ("x{}", "y{}", "x{}0000", "x0{}", "f[{}]")
    names = [rng.choice(kinds).format(rng.randint(1, 20_000)) for _ in range(150_000)]
    problem = parse_problem("min: " + "".join(f"+1 {name} " for name in names) + ";")
    variables = list(problem.variables)
    assert variables == list(dict.fromkeys(names))
    assert [variables[term - 1] for term in problem.objective.terms] == names


@pytest.mark.parametrize("digits", [18, 19, 640, 641, 1281, 4301, 20_000])
def test_long_numbers_are_read_and_written_digit_for_digit(digits):
    rng = random.Random(digits)
    for alphabet in ("0123456789", "0", "9"):
        number = "-9" + "".join(rng.choices(alphabet, k=digits - 1))
        problem = parse_problem(f"{number} a >= {number} ;")
        assert (
            problem.constraints[0].bound == int(Decimal(number)) == parse_integer(number.encode())
        )
        assert plain_problem(problem).text.endswith(f"\n{number} x1 >= {number} ;\n")


@pytest.mark.parametrize(
    ("declared", "used", "names"),
    [
        (5, "x4 x2", "x4 x2 x1 x3 x5"),
        (2, "", "x1 x2"),
        (1, "x1 x2", "x1 x2"),
        (4, "x1 x9", "x1 x9"),
        (4, "x0 x1", "x0 x1"),
        (4, "a x1", "a x1"),
    ],
)
def test_header_declares_names_only_if_all_in_use_are_among_them(read, declared, used, names):
    terms = "".join(f"+1 {name} " for name in used.split())
    (account,) = read(f"* #variable= {declared} #constraint= 1\n{terms}>= 0 ;\n")
    assert f"\nnames {names}\nno warning\n" in account


def test_fewer_constraints_than_declared_give_a_warning(read):
    (account,) = read("* #variable= 1 #constraint= 99999999999\n+1 x1 >= 1 ;\n")
    assert "0.opb:2:13: warning: the file ends after 1 of the 99999999999 constraints" in account


def test_sums_past_a_machine_word_are_exact(read):
    large = 10**18 - 1
    (account,) = read("min: " + "".join(f"+{large} x{i} " for i in range(40)) + ";")
    assert f"\n{40 * large} solution\n" in account
