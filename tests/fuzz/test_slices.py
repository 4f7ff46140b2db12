"""A seeded slice of each target."""

import subprocess
from collections import Counter

import pytest

from fuzz.campaign import run_trials
from fuzz.executable import flag_name
from fuzz.faults import setting
from fuzz.flags import FLAGS
from fuzz.targets import TARGETS

CASES = {"executable": 80, "proof": 25, "encode": 400, "objective": 300, "questions": 250}
CASES |= {"formats": 200}


@pytest.mark.parametrize("name", CASES)
def test_seeded_slice_shows_no_fault(binaries, name):
    target = TARGETS[name](binaries / "minisatp+", None)
    trials = dict(run_trials(target, 1, range(CASES[name]), jobs=2))
    assert {number: str(trial.fault) for number, trial in trials.items() if trial.fault} == {}
    counts = sum((trial.counts for trial in trials.values()), Counter())
    assert counts["stopped"] + counts["refused"] < counts["runs"] / 4


@pytest.mark.parametrize(("name", "cases"), [("failing-executable", 9), ("failing-library", 8)])
def test_seeded_slice_survives_every_failure(binaries, name, cases):
    target = TARGETS[name](binaries / "minisatp+", None)
    failures = Counter()
    for _, trial in run_trials(target, 3, range(cases), jobs=2):
        assert trial.fault is None, str(trial.fault)
        failures[setting(trial.case, "fail")] += trial.counts["runs"]
    assert failures["allocation"] > 100
    assert sum(count > 0 for count in failures.values()) >= 3


def test_every_flag_of_the_help_is_drawn(binaries):
    text = subprocess.check_output([binaries / "minisatp+", "--help"], text=True)
    offered = {flag_name(line.split()[0]) for line in text.splitlines() if line.startswith("  -")}
    drawn = {flag_name(flag) for _, _, choices in FLAGS for flag in choices.split()}
    by_the_case = {"1", "A", "bases-only", "cnf", "goal", "search", "timeout"}
    of_form_only = {"a", "h", "of", "s", "try", "version"}
    by_the_case |= {"cpu-limit", "gap", "hint", "memory-limit"}  # in tests/solver/test_limits.py
    by_the_case |= {"proof", "proof-format"}
    by_the_case |= {"count", "each-model", "explain", "json", "project", "solutions", "violated"}
    assert offered - by_the_case - of_form_only - drawn == set()
