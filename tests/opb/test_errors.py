"""Input that cannot be read is refused with its place and cause."""

import bz2
import gzip
import lzma

import pytest

from opb.accounts import describe

MALFORMED = [
    ("+3 >= 1 ;", '1:4: expected a variable after "+3", found ">="'),
    ("+1 größe +3 ;", '1:13: expected a variable after "+3", found ";"'),
    ("min: +1 a\r\n+1 a >= 1 ;", "2:6: the objective runs into a constraint"),
    ("min: +1 a\n", '1:10: expected ";" after the objective, found the end of the file'),
    ("min +1 a ;", '1:10: expected a term or a relation such as ">=", found ";"'),
    ("+1.5 a >= 1 ;", '1:2: "1.5" is not a plain integer'),
    ("+1 a >= .5 ;", '1:9: ".5" is not a plain integer'),
    ("+1/2 a >= 1 ;", '1:2: "1/2" is not a plain integer'),
    ("+1e5 a >= 1 ;", '1:2: "1e5" is not a plain integer'),
    ("+1.000 a >= 1 ;", '1:2: "1.000" is not a plain integer'),
    ("+1,000 a >= 1 ;", '1:2: "1,000" is not a plain integer'),
    ("+1_000 a >= 1 ;", '1:2: "1_000" is not a plain integer'),
    ("+nan a >= 1 ;", '1:2: "nan" is not an integer'),
    ("+1 a >= 1 000 ;", '1:11: expected ";" after the right-hand side, found "000"'),
    ("+1 a >= 1 +1 b >= 1 ;", '1:11: expected ";" after the right-hand side, found "+"'),
    ("+1 a >=\n+1 b >= 1 ;", '2:4: expected ";" after the right-hand side, found "b"'),
    ("+1 a >= b ;", '1:9: expected an integer after ">=", found "b"'),
    ("+1 a => 1 ;", '1:7: expected an integer after "=", found ">"'),
    ("+1 a >= 0\n<= 1 ;", '2:1: "<=" may continue the line above'),
    ("+1 a >= 1 ;\n+1 a +2", '2:8: expected a variable after "+2", found the end of the file'),
    ("+1 a >= 1 ;\n+20 a >= 1", "2:11: the file seems truncated"),
    ("* #variable= 1 #constraint= 2\n+20 a >= 1", "2:11: the file seems truncated"),
    ("My problem\n+1 a >= 1 ;", '1:1: "My" may start text or a term'),
    ("Title: two words\n+1 a >= 1 ;", '1:8: "two" may start text or a term'),
    ("constraints\n+1 a >= 1 ;", '1:1: "constraints" may start text or a term'),
    ("a + b\nc + d >= 1 ;", '2:1: expected "+" or "-" before the next term, found "c"'),
    ("+1 a * first\n+1 b >= 1 ;", '1:6: "*" is ambiguous here'),
    ("+1 on-duty >= 1 ;", '1:4: "on-duty" is ambiguous'),
    ("+1 y[1, 2] >= 1 ;", '1:4: the name "y[1," leaves a bracket open'),
    ("+1 a^2 >= 1 ;", '1:5: unexpected "^"'),
    ("+1 a, +1 b >= 1 ;", '1:5: unexpected ","'),
    ("+1 ~~a >= 1 ;", '1:5: expected a variable after "~", found "~"'),
    ("# note\n", '1:1: unexpected "#": a comment starts with "*"'),
    ("+1 a \u20131 b >= 1 ;", "1:6: unexpected character U+2013"),
    (b"+1 gr\xf6\xdfe >= 1 ;", "1:6: the byte 0xF6 is not UTF-8"),
    (b"+1 a >= 1 ;\n\0\0\0", "2:1: unexpected character U+0000"),
    ("+1 a >= 1 ;\n".encode("utf-16")[:-1], "1:12: the UTF-16 text is truncated"),
    ("[2] +1 a >= 1 ;", '1:1: a soft constraint needs a "soft:" line'),
    ("soft: ; [a] +1 a >= 1 ;", '1:10: expected a weight, found "a"'),
    ("soft:\n[2] +1 a >= 1 ;", '2:1: expected a top cost or ";", found "["'),
    ("* #variable= -1\n", '1:14: expected a count after "#variable="'),
    (" \n", "1:1: the file is empty"),
    ("/* a model */\nmax: 3x + 2y;\n", "1:1: this looks like lp_solve's LP format"),
    ('+1 "a >= 1 ;\n', "1:4: the quote of this name is not closed"),
    (">= 1 ;\n+1 a >= 1 ;\n?", '3:1: unexpected "?"'),
    ("models: all ;", '1:9: expected "count" or "enumerate"'),
    ("preserved: a b\n+1 a >= 1 ;", '2:1: expected a variable or ";" after "preserved:"'),
    ("preserved: ~a ;", '1:12: expected a variable or ";" after "preserved:"'),
    ("models: 5 ;", '1:9: expected "count" or "enumerate" after "models:", found "5"'),
]
UNSUPPORTED = [
    ("min: +1 a ; soft: ;", "1:13: a second objective"),
    ("soft: ; min: +1 a ;", "1:9: a second objective"),
    (b"PK\x03\x04", "1:1: this is a zip archive"),
    (f"+{'9' * 100_001} a >= 1 ;", "1:2: the number is longer than the limit of 100000 digits"),
    (f"+1 {'a' * 10_001} >= 1 ;", "1:4: the name is longer than the limit of 10000 bytes"),
    ("* #variable= 50000001\n", "1:14: there are more variables than the limit of 50000000"),
    (f"* #variable= {'9' * 5000}\n", "1:14: there are more variables than the limit"),
]


@pytest.mark.parametrize(("text", "message"), MALFORMED)
def test_malformed_input_is_refused_with_its_place_and_cause(read, text, message):
    assert read(text)[0].startswith(f"error 0.opb:{message}")


@pytest.mark.parametrize(("text", "message"), UNSUPPORTED, ids=[case[1] for case in UNSUPPORTED])
def test_input_past_a_limit_is_unsupported(read, text, message):
    assert read(text)[0].startswith(f"unsupported 0.opb:{message}")


def test_input_at_the_limits_is_read(read):
    number, name = "9" * 100_000, "a" * 10_000
    long, wide = read(f"+{number} {name} >= 1 ;", "* #variable= 50000000\n+1 x2 >= 1 ;")
    assert f"names {name}\n" in long
    assert f"\n+{number} x1 >= 1 ;" in long
    assert wide.startswith("variables 50000000 used 1")


@pytest.mark.parametrize(
    ("kind", "compress"), [("gzip", gzip.compress), ("bzip2", bz2.compress), ("xz", lzma.compress)]
)
def test_every_cut_or_damaged_archive_is_refused(read, kind, compress):
    whole = compress(b"+1 x1 +1 x2 >= 1 ;\n" * 5)
    damaged = whole[:-6] + bytes([whole[-6] ^ 1]) + whole[-5:]
    cuts = [whole[:length] for length in range(6, len(whole))]
    for account in read(*cuts, damaged, whole + damaged, whole + whole[:9], whole + b"more"):
        assert account.endswith(f".opb:1:1: the {kind} archive is truncated or damaged\n")


def test_what_is_no_text_file_is_refused(tmp_path):
    paths = [str(tmp_path / "missing.opb"), str(tmp_path), "/dev/zero"]
    expected = [
        f"error {paths[0]}: cannot read: No such file or directory\n",
        f"error {paths[1]}: cannot read: Is a directory\n",
        "error /dev/zero:1:1: unexpected character U+0000\n",
    ]
    assert list(map(describe, paths)) == expected
