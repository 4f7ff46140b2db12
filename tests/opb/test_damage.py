"""Damaged input is read, or refused with its place. Uncompiled, every index and word is checked.

Set FUZZ_ROUNDS to fuzz for longer.
"""

import ast
import bz2
import gzip
import lzma
import os
import random
import re
import subprocess
import sys

import pytest

from opb.accounts import describe
from opb.generated import random_problem, written
from optbase.opb import parse_problem, plain_problem

ROUNDS = range(int(os.environ.get("FUZZ_ROUNDS", "2")))
PIECES = [
    *(bytes([byte]) for byte in b" \n\r\t\0\x1a;:*+-~=<>![](){}.,/_'^#@$\\e0x\x80\xc2\xe2\xf0\xff"),
    *map(str.encode, "≥≠\u2212\ufeff\u00a0é₁😀"),
    *(b"min:", b"soft:", b".0", b".000", b"e+1", b"nan ", b"-a", b"9" * 19, b"0" * 25),
    *(b"\xed\xa0\x80", b"\xe0\x80\x80", b"\np cnf ", b"\nrows\n"),
    *(b"* #variable= 9 #constraint= 3\n", b"+2 x1 -3 ~x2 >= 1 ;\n"),
]
WRAPPERS = (
    gzip.compress,
    bz2.compress,
    lambda data: lzma.compress(data, preset=0),
    lambda data: data.decode().encode("utf-16"),
    lambda data: data.decode().encode("utf-16-be"),
)


def sample(rng):
    text = written(random_problem(rng), rng)
    if rng.random() < 0.25:
        text = plain_problem(parse_problem(text)).text
    return text.encode()


def mutated(data, rng):
    for _ in range(rng.choice((1, 1, 2, 4))):
        at = rng.randint(0, len(data))
        other = rng.randint(0, len(data))
        inserted = rng.choice((b"", rng.choice(PIECES), rng.choice(PIECES), data[other:][:9]))
        if rng.random() < 0.1:
            inserted = rng.randbytes(1)
        data = data[:at] + inserted + data[at + rng.choice((0, 0, 0, 1, 1, 3, len(data))) :]
    return data


def test_uncompiled_reader_gives_the_same_accounts(read, uncompiled):
    rng = random.Random(2)
    contents = [sample(rng) for _ in range(200)] + [mutated(sample(rng), rng) for _ in range(800)]
    accounts = read(*contents)
    script = (
        "from opb.accounts import describe\n"
        f"print(ascii([describe(f'{{number}}.opb') for number in range({len(contents)})]))"
    )
    output = subprocess.check_output([sys.executable, "-c", script], env=uncompiled, text=True)
    assert ast.literal_eval(output) == accounts


@pytest.mark.parametrize("seed", ROUNDS)
def test_mutated_problems_are_read_or_refused_with_a_place(read, seed):
    rng = random.Random(seed)
    accounts = read(*(mutated(sample(rng), rng) for _ in range(3000)))
    refusals = [account for account in accounts if not account.startswith("variables")]
    assert 300 < len(refusals) < 2700
    for refusal in refusals:
        assert re.fullmatch(r"(error|unsupported) \d+\.opb:\d+:\d+: [^\n]+\n", refusal)


@pytest.mark.parametrize("seed", ROUNDS)
def test_mutated_archives_and_utf16_are_read_or_refused(read, seed):
    rng = random.Random(seed)
    accounts = read(*(mutated(rng.choice(WRAPPERS)(sample(rng)), rng) for _ in range(400)))
    assert any("archive is truncated" in account for account in accounts)
    assert any("UTF-16 text is truncated" in account for account in accounts)


def test_of_the_public_samples_only_the_malformed_is_refused(corpus):
    paths = sorted(corpus.glob("syntax/*"))
    refused = [path.name for path in paths if not describe(path).startswith("variables")]
    assert refused == ["malformed-warthog.opb"]
