"""The kernel is Python: run from source, it takes the same steps to the same bases."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import optbase

SEARCHES = """
import random
from optbase.base import COSTS, kernel, optimal_base

print(kernel.__file__.endswith(".py"))
rng = random.Random(3)
for bits in (8, 18, 31, 32, 50, 62, 63, 64, 130):
    for cost in COSTS:
        noisy = [rng.getrandbits(bits) + 1 for _ in range(rng.randint(1, 6))]
        shifted = [rng.randint(1, 9) << rng.randrange(bits) for _ in range(6)]
        for numbers in (noisy, shifted):
            print(optimal_base(numbers, cost, budget=5000))
"""


@pytest.fixture(scope="module")
def uncompiled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    skipped = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(optbase.__path__[0], folder / "optbase", ignore=skipped)
    return {**os.environ, "PYTHONPATH": str(folder)}


def test_source_and_compiled_kernel_agree_step_for_step(uncompiled):
    command = [sys.executable, "-c", SEARCHES]
    source = subprocess.check_output(command, env=uncompiled, text=True).splitlines()
    compiled = subprocess.check_output(command, text=True).splitlines()
    assert (source[0], compiled[0]) == ("True", "False")
    assert source[1:] == compiled[1:]


def test_uncompiled_searches_match_enumeration(uncompiled):
    tests = Path(__file__).with_name("test_searches.py")
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", str(tests)]
    run = subprocess.run([*command, "-k", "enumeration"], env=uncompiled, capture_output=True)
    assert run.returncode == 0, run.stdout.decode()
