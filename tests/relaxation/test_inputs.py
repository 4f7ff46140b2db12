"""Problems whose numbers are too wide for a double."""

import pytest

from solver.runs import INPUTS, run


@pytest.mark.parametrize(
    ("name", "optimum"), [("long-bit-run.opb", -1570), ("wide-weights.opb", 503482189869091)]
)
def test_optimum_is_proved(binaries, name, optimum):
    output = run([binaries / "minisatp+", INPUTS / name])
    assert (output.status, output.objectives[-1]) == ("OPTIMUM FOUND", optimum)
