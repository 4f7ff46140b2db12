"""The target that is a sequence of calls to a checker, which passes them on to the package.

A checker is a class. Its methods raise a `Fault` if the package gets a call wrong, and it has
`draw(rng, generators)`, which yields the calls of one script. Any of those may be left out.
"""

import shlex
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

from fuzz.case import CLIFF
from fuzz.isolation import isolated
from fuzz.shrinker import without


@dataclass(frozen=True)
class Call:
    method: str
    items: tuple = ()  # the first argument: literals, or terms as (weight, literal)
    arguments: tuple = ()
    options: dict = field(default_factory=dict)

    def __str__(self):
        options = (f"{name}={value!r}" for name, value in self.options.items())
        words = [repr(list(self.items)), *map(repr, self.arguments), *options]
        return f"{self.method}({', '.join(words)})"


@dataclass(frozen=True)
class Script:
    checker: type
    calls: tuple

    @property
    def size(self):
        return f"{len(self.calls)} calls, {count_items(self)} literals"


def perform(script):
    checker = script.checker()
    for call in script.calls:
        getattr(checker, call.method)(list(call.items), *call.arguments, **call.options)


def linear_terms(terms):
    """Each product gives way to its first literal."""
    return tuple((weight, literals[0]) for weight, literals in terms)


def total(terms, assignment):
    return sum(weight for weight, literal in terms if literal in assignment)


def columns(terms):
    return [literal for _, literal in terms], [weight for weight, _ in terms]


def count_items(script):
    return sum(len(call.items) for call in script.calls)


def count_options(script):
    return sum(len(call.options) for call in script.calls)


def drop_calls(script, places):
    return replace(script, calls=without(script.calls, places))


def drop_items(script, places):
    numbers = iter(range(count_items(script)))
    calls = (
        replace(call, items=tuple(each for each in call.items if next(numbers) not in places))
        for call in script.calls
    )
    return replace(script, calls=tuple(calls))


def drop_options(script, places):
    numbers = iter(range(count_options(script)))

    def kept(options):
        return {name: value for name, value in options.items() if next(numbers) not in places}

    calls = (replace(call, options=kept(call.options)) for call in script.calls)
    return replace(script, calls=tuple(calls))


def divide_numbers(script, places):
    """The weights and the bound of a call, by about the square root of its largest weight."""

    def divided(call):
        weights = [abs(each[0]) for each in call.items if isinstance(each, tuple)]
        if not (shift := max(weights, default=0).bit_length() // 2):
            return call
        arguments = (each >> shift if isinstance(each, int) else each for each in call.arguments)
        items = tuple((weight >> shift, literal) for weight, literal in call.items)
        return replace(call, items=items, arguments=tuple(arguments))

    calls = (divided(call) if at in places else call for at, call in enumerate(script.calls))
    return replace(script, calls=tuple(calls))


class Scripts:
    REDUCTIONS = (
        (lambda script: len(script.calls), drop_calls),
        (count_options, drop_options),
        (count_items, drop_items),
        (lambda script: len(script.calls), divide_numbers),
    )

    def __init__(self, checker):
        self.checker = checker

    def attempt(self, rng, generators, trial):
        trial.case = Script(self.checker, tuple(self.checker.draw(rng, generators)))
        trial.counts["runs"] = len(trial.case.calls)
        self.judge(trial.case)

    def judge(self, script):
        isolated(perform, script, 3 * CLIFF)  # the checker's time counts too

    def anchored(self, script, fault):
        return script

    def save(self, script, fault, stem):
        path, name = stem.with_suffix(".py"), script.checker.__name__
        lines = [f"# {line}" for line in str(fault).splitlines()]
        lines += [f"from {script.checker.__module__} import {name}", "", f"checker = {name}()"]
        path.write_text("\n".join([*lines, *(f"checker.{call}" for call in script.calls), ""]))
        tests = shlex.quote(str(Path(__file__).resolve().parents[1]))
        return f"PYTHONPATH={tests} {shlex.join([sys.executable, str(path)])}"
