"""What the release offered is still there: names, arguments, attributes and flags."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import optbase
from optbase.encoding import Encoder

HERE = Path(__file__).parent


def table(text):
    return {name: words for name, *words in map(str.split, text.splitlines())}


def accepts_every_call(new, old):
    """Parameters as describe.py prints them."""
    positional = old[: old.index("*")] if "*" in old else old
    names = [word.rstrip("=") for word in new]
    return (
        names[: len(positional)] == [word.rstrip("=") for word in positional]
        and all(word in new or f"{word}=" in new for word in old if word != "*")
        and all(word in old or word.endswith(("=", "*")) for word in new)
    )


@pytest.mark.parametrize(
    ("new", "accepted"),
    [("a b= c= * d= e=", True), ("a= b= * d=", True), ("b= a * d=", False), ("a b * d=", False)],
)
def test_the_check_tells_a_break_from_an_addition(new, accepted):
    assert accepts_every_call(new.split(), ["a", "b=", "*", "d="]) == accepted


def test_every_released_name_takes_its_released_arguments(uncompiled):
    command = [sys.executable, HERE / "describe.py"]
    now = table(subprocess.check_output(command, env=uncompiled, text=True))
    released = table((HERE / "released.txt").read_text())
    assert [name for name in released if name not in now] == []
    assert [name for name, old in released.items() if not accepts_every_call(now[name], old)] == []


def test_released_attributes_of_instances():
    weights = [16, 30, 54, 60]
    encoder = Encoder(4, lambda coefficients, price: (3, 5, 2, 2))
    objective = encoder.add_objective(encoder.plan_objective([1, 2, 3, 4], weights))
    for instance, names in [
        (objective, "least top_weight variables"),
        (optbase.encode([1, 2, 3, 4], weights, ">=", 87), "clauses top_id nv base"),
        (optbase.Objective([1, 2, 3, 4], weights), "clauses top_id nv base"),
        (optbase.optimal_base(weights), "base cost steps optimal"),
    ]:
        assert [name for name in names.split() if not hasattr(instance, name)] == []


@pytest.mark.parametrize("line", (HERE / "released_flags.txt").read_text().splitlines())
def test_every_released_flag_is_offered(binaries, line):
    command, _, flags = line.partition(": ")
    program, *arguments = command.split()
    shown = subprocess.check_output([binaries / program, *arguments, "--help"], text=True)
    words = set(re.split(r"[\s,]+", shown))
    assert set(flags.split()) <= words | {word.partition("=")[0] for word in words}
