"""The checker beside enumeration, and beside the plainest arithmetic and propagation."""

import random
import subprocess
import sys
from collections import Counter

import pytest

from checker.mutants import cases, conclusion_of, is_true, optimum
from checker.reference import Row, clause, draw_derivation, draw_row, propagate

END = "output NONE;\nconclusion NONE;\nend pseudo-Boolean proof;\n"
HEADER = "pseudo-Boolean proof version 3.0\n"
WIDTHS = [1, 2, 30, 59, 61, 63, 64, 122, 124, 127, 200]


@pytest.mark.parametrize("version", ["3.0", "1.2"])
def test_no_mutant_has_a_false_conclusion(tmp_path, version, seeds=120):
    counts = Counter()
    for seed in range(seeds):
        for number, (problem, proof) in enumerate(cases(seed, version, tmp_path, 12)):
            conclusion = conclusion_of(problem, proof, tmp_path)
            counts[conclusion is None] += 1
            assert number or conclusion.satisfiable is not None, (problem, proof)
            assert conclusion is None or is_true(conclusion, optimum(problem)), (problem, proof)
    assert min(counts.values()) > 2 * seeds


def test_derivations_are_exact_at_every_width(tmp_path, seeds=300):
    for seed in range(seeds):
        rng = random.Random(seed)
        widths = rng.sample(WIDTHS, 2)
        rows = {number: draw_row(rng, 6, rng.choice(widths)) for number in range(1, 5)}
        problem, proof = "".join(f"{row} ;\n" for row in rows.values()), HEADER
        for number in range(5, 12):
            text, rows[number] = draw_derivation(rng, rows, 6, widths, rng.randint(1, 6))
            proof += f"pol {text};\ne {rows[number]} : -1;\n"
        assert conclusion_of(problem, proof + END, tmp_path), proof


def test_a_deep_stack_of_sums_adds_up(check):
    operands = " ".join(f"1 x{number} + s" for number in range(2, 32))
    total = Row.of([(1, 30), *((number, 1) for number in range(2, 32))], 30)
    assert check("1 x1 >= 1 ;", f"{HEADER}pol {operands}{' +' * 29};\ne {total} : 2;\n{END}")


def test_rup_holds_exactly_when_plain_propagation_says_so(tmp_path, seeds=60):
    """Across additions and deletions, which the root's trail must follow."""
    counts = Counter()
    for seed in range(seeds):
        rng = random.Random(seed)
        bits = rng.choice([2, 2, 70])
        rows = {number: draw_row(rng, 12, bits) for number in range(1, rng.randint(10, 26))}
        problem, proof, count = "".join(f"{row} ;\n" for row in rows.values()), HEADER, len(rows)
        for _ in range(40):
            unit = clause([rng.choice([1, -1]) * rng.randint(1, 12)])
            claim = rng.choice([unit, draw_row(rng, 12, bits)])
            holds = propagate([*rows.values(), claim.negated()]) is None
            counts[holds] += 1
            if holds:
                count += 1
                rows[count], proof = claim, f"{proof}rup {claim};\n"
            else:
                assert not conclusion_of(problem, f"{proof}rup {claim};\n{END}", tmp_path), proof
            if rows and rng.random() < (0.8 if holds else 0.1):
                del rows[number := rng.choice(list(rows))]
                proof += f"del id {number};\n"
        assert conclusion_of(problem, proof + END, tmp_path), proof
    assert min(counts.values()) > 8 * seeds


def test_the_same_holds_uncompiled(uncompiled, tmp_path):
    program = f"""
import pathlib
import optbase.checker.rules
from checker.test_soundness import *
assert optbase.checker.rules.__file__.endswith(".py")
folder = pathlib.Path({str(tmp_path)!r})
test_no_mutant_has_a_false_conclusion(folder, "3.0", 8)
test_no_mutant_has_a_false_conclusion(folder, "1.2", 8)
test_derivations_are_exact_at_every_width(folder, 30)
test_rup_holds_exactly_when_plain_propagation_says_so(folder, 4)
"""
    subprocess.run([sys.executable, "-c", program], env=uncompiled, check=True)
