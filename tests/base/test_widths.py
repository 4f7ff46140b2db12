"""Every vector width takes the same steps to the same bases, and OPTBASE_SIMD chooses one."""

import json
import random
import subprocess

import pytest
from click.testing import CliRunner

import optbase
from optbase.base.simd import WIDTHS, SimdError, available_widths, width_named
from optbase.cli import main
from optbase.costs import COSTS

UNKNOWN = "OPTBASE_SIMD=sse9: unknown vector width: unset it, or choose from "


def searches():
    rng = random.Random(4)
    for bits in (6, 14, 22, 31, 48, 49, 50, 52, 53, 62, 70):
        for size in (1, 2, 7, 33, 300):
            noisy = [rng.getrandbits(bits) + 1 for _ in range(size)]
            shifted = [rng.randint(1, 20) << rng.randrange(bits) for _ in range(size)]
            for cost in COSTS:
                for numbers in (noisy, shifted):
                    yield repr(optbase.optimal_base(numbers, cost, budget=50_000))


@pytest.mark.parametrize("width", WIDTHS[1:])
def test_every_width_takes_the_steps_of_the_plain_one(width, monkeypatch):
    if width not in available_widths():
        pytest.skip(f"this processor lacks {width}")
    monkeypatch.setenv("OPTBASE_SIMD", "plain")
    plain = list(searches())
    monkeypatch.setenv("OPTBASE_SIMD", width)
    assert list(searches()) == plain


@pytest.mark.parametrize("forced", ["", *available_widths()])
def test_json_reports_the_forced_width_or_the_widest(forced):
    result = CliRunner().invoke(main, ["base", "--json", "3", "5"], env={"OPTBASE_SIMD": forced})
    assert json.loads(result.output)["simd"] == (forced or available_widths()[-1])


def test_a_width_that_the_processor_lacks_is_refused():
    with pytest.raises(SimdError, match=r"avx512: this processor lacks .* from avx2, plain$"):
        width_named("avx512", WIDTHS.index("avx2"))


def test_the_library_and_the_command_refuse_an_unknown_width(monkeypatch):
    monkeypatch.setenv("OPTBASE_SIMD", "sse9")
    with pytest.raises(ValueError, match=UNKNOWN):
        optbase.optimal_base([3, 5])
    result = CliRunner().invoke(main, ["base", "3", "5"])
    assert result.exit_code == 1
    assert result.output.startswith(f"Error: {UNKNOWN}")


def test_the_solver_refuses_an_unknown_width(binaries, monkeypatch):
    monkeypatch.setenv("OPTBASE_SIMD", "sse9")
    problem = "min: +3 x1 +5 x2 +9 x3 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;\n"
    command = [binaries / "minisatp+", "--classic", "--base=hashbb", "-cs", "-"]
    run = subprocess.run(command, input=problem, capture_output=True, text=True, timeout=60)
    assert run.returncode == 1
    assert UNKNOWN in run.stderr
