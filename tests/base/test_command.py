"""`optbase base`, and the lists of numbers that it reads."""

import json
import signal
import subprocess
import sys
import time

import pytest
from click.testing import CliRunner

from optbase.base.simd import WIDTHS
from optbase.cli import main


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, ["base", *arguments], input=stdin)


def answers(*arguments, stdin=None):
    result = run("--json", *arguments, stdin=stdin)
    assert result.exit_code == 0, result.output
    return [json.loads(line) for line in result.output.splitlines()]


def test_json_has_the_base_its_cost_the_proof_and_the_time():
    (answer,) = answers("2", "2", "2", "2", "5", "18")
    assert answer.pop("seconds") > 0
    assert answer.pop("simd") in WIDTHS
    assert answer == {"base": [2, 9], "cost": 8, "optimal": True}


def test_the_table_sets_the_base_beside_binary():
    lines = run("1", "3", "4", "8", "18", "18", "--cost", "num_comp").output.splitlines()
    assert lines[:2] == ["base <3,2,3>: optimal", "num_comp 10, against 13 in binary"]
    rows = [line.split() for line in lines]
    assert ["total", "9", "2", "11", "10", "|", "16", "-", "2", "1", "3", "3"] in rows
    assert ["18", "2", "1", "0", "0", "0", "10010"] in rows


def test_limits_reach_the_search():
    numbers = ["2", "2", "2", "2", "5", "18"]
    assert set(answers(*numbers, "--max-radix", "2")[0]["base"]) == {2}
    assert 9 not in answers(*numbers, "--primes-only", "--algorithm", "bb")[0]["base"]
    assert "not proved" in run(*numbers, "--budget", "0").output
    low, high = (answers(*numbers, "--cost", "clauses", "--bound", k)[0] for k in ("1", "15"))
    assert low["cost"] < high["cost"]


@pytest.mark.parametrize(
    "text",
    [
        b"16,30,54,60",
        b"1.6E+01 3e1 5.400000e+01 60",
        b"16; 30; 54; 60;\n;;;\n",
        b"16\t30\t54\t60\r\n\r\n",
        b"\xef\xbb\xbf16 30 54 60\r\n",
        "16 30 54 60\n".encode("utf-16"),
        b'sep=,\n"16","30","54","60"',
        b"# weights\n[16, -30, +54, 0, 60.0]  # of the knapsack\n",
        "{16,\u00a030, \u221254, 60}".encode(),
    ],
)
def test_lists_read_alike_however_they_are_saved(text):
    (answer,) = answers("--file", "-", "--cost", "sum_digits", stdin=text)
    assert answer["cost"] == 9


def test_each_line_of_a_file_is_a_multiset():
    found = answers("--file", "-", stdin="2 2 2 2 5 18\n1 3 4 8 18 18\n120,250,375")
    assert [answer["cost"] for answer in found[:2]] == [8, 11]
    assert len(found) == 3


def test_negative_arguments_count_by_magnitude():
    assert answers("-16", "30,-54", "60", "--cost", "sum_digits")[0]["cost"] == 9


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("3 2.5", '"2.5"'),
        ("3 1.000", '"1.000"'),
        ("3 1/2", '"1/2"'),
        ("3 1.2E+15", '"1.2E+15"'),
        ("weights 3", '"weights"'),
        ("1,000,000", '"1,000,000"'),
        ("1,234 5,678", '"1,234"'),
        ("1,234, 5,678", '"1,234"'),
        ('"1,234",56,"7"', '"1,234"'),
        ("16,5;30", '"16,5"'),
        ("12\u202f345", '"12\u202f345"'),
        ("#DIV/0!,30", '"#DIV/0!"'),
        ("16\t#N/A\t30", '"#N/A"'),
        ("0 0", "zero"),
    ],
)
def test_a_bad_line_is_named_before_any_search(line, named):
    result = run("--file", "-", stdin=f"1 2\n\n{line}\n")
    assert result.exit_code == 1
    assert result.output.startswith("Error: <stdin>:3: ")
    assert named in result.output


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ([], "no coefficients"),
        (["--file", "-"], "no coefficients"),
        (["--file", "absent.txt"], "absent.txt: cannot read"),
        (["3", "--file", "-"], "not both"),
        (["3", "--budget", "-1"], "-1"),
        (["3", "--max-radix", "-7"], "-7"),
        (["3", "--cost", "gates"], "sum_digits"),
        (["3", "--jsno"], "unknown option --jsno"),
        (["3", "--bound", "2"], "only to the cost clauses"),
    ],
)
def test_bad_arguments_exit_1_and_are_named(arguments, named):
    result = run(*arguments, stdin="")
    assert result.exit_code == 1
    assert named in result.output


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_interrupts_a_search(number):
    endless = " ".join(str(7**45 // divisor) for divisor in range(11, 40))
    program = "from optbase.cli import main; main()"
    command = [sys.executable, "-c", program, "base", "--json", "--file=-", f"--budget={10**15}"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            process.stdin.write(f"1\n{endless}\n")
            process.stdin.close()
            process.stdout.readline()
            time.sleep(0.1)
            process.send_signal(number)
            assert process.wait(timeout=20) in (1, -number)
            assert process.stdout.read() == ""
            assert "Traceback" not in process.stderr.read()
        finally:
            process.kill()
