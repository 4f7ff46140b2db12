"""The checkers of calls must catch a package that has been spoiled."""

import os
import random
import subprocess

import pytest

import optbase
from fuzz import fakes
from fuzz.campaign import run_trial
from fuzz.case import Fault
from fuzz.encoders import CheckedEncode, CheckedObjective
from fuzz.isolation import isolated
from fuzz.scripts import Script, Scripts, perform
from fuzz.shrinker import shrink


def first_fault(checker):
    with pytest.raises(Fault) as caught:
        for seed in range(100):
            perform(Script(checker, tuple(checker.draw(random.Random(seed), ()))))
    return caught.value.kind


@pytest.mark.parametrize(
    ("spoil", "kind"),
    [
        (lambda options: options.pop("exact", None), "repeated model"),
        (lambda options: options.pop("activation", None), "missing model"),
        (lambda options: options.pop("top_id", None), "clash"),
    ],
)
def test_encode_that_overlooks_an_argument_is_caught(monkeypatch, spoil, kind):
    real = optbase.encode

    def encode(*arguments, **options):
        spoil(options)
        return real(*arguments, **options)

    monkeypatch.setattr(optbase, "encode", encode)
    assert first_fault(CheckedEncode) == kind


@pytest.mark.parametrize("method", ["at_most", "tighten"])
def test_bound_that_is_too_strong_or_too_weak_is_caught(monkeypatch, method):
    real = getattr(optbase.Objective, method)
    monkeypatch.setattr(optbase.Objective, method, lambda self, bound: real(self, bound - 1))
    assert first_fault(CheckedObjective) == "missing model"
    monkeypatch.setattr(optbase.Objective, method, lambda self, bound: real(self, bound)[1:])
    assert first_fault(CheckedObjective) == "false model"


def test_script_is_shrunk_to_a_program_that_repeats_the_fault(tmp_path):
    target = Scripts(fakes.Overflowing)
    trial = run_trial(target, 1, 0)
    script, fault = shrink(target, trial.case, trial.fault, seconds=60)
    (call,) = script.calls
    ((weight, _),) = call.items
    assert (fault.kind, call.options) == ("ValueError", {})
    assert 2**8 <= weight < 2**16
    command = target.save(script, fault, tmp_path / "a failure")
    done = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert done.stderr.endswith("ValueError: bytes must be in range(0, 256)\n")


@pytest.mark.parametrize(
    ("function", "argument", "kind"), [(os._exit, 7, "crash"), (sum, range(10**15), "cliff")]
)
def test_isolated_call_may_die_or_spin_and_the_next_one_runs(function, argument, kind):
    with pytest.raises(Fault) as caught:
        isolated(function, argument, 0.1)
    assert caught.value.kind == kind
    assert isolated(abs, -3, 1) == 3
