"""What the solver asks of these modules besides their results."""

import subprocess
import sys
from pathlib import Path

import pytest

from optbase.opb.reader import parse_statements
from optbase.problem import poll
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise

SIZE = 300_000
TEXTS = {
    "many constraints": lambda: "".join(f"+1 x{i + 1} -1 x{i + 2} >= 0 ;\n" for i in range(SIZE)),
    "one objective": lambda: "min: " + "".join(f"+{i} y{i} " for i in range(1, SIZE)) + ";",
}


def entries(function, *arguments):
    """The result, and how often it polled: signal handlers run when Python code is entered."""
    calls = []
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code))
    try:
        return function(*arguments), calls.count(poll.__code__)
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize("shape", TEXTS)
def test_each_stage_lets_signal_handlers_run(shape):
    statements, reading = entries(parse_statements, TEXTS[shape]().encode(), "<text>")
    linear, linearising = entries(linearise, statements)
    _, normalising = entries(normalise, linear)
    assert min(reading, linearising, normalising) >= SIZE >> 16


def test_reading_a_plain_file_imports_nothing_heavy():
    path = Path(__file__).parent.parent / "inputs" / "product.opb"
    script = (
        "import sys; before = set(sys.modules)\n"
        "from optbase.opb.reader import read_statements\n"
        "from optbase.problem.linearise import linearise\n"
        "from optbase.problem.normalise import normalise\n"
        f"normalise(linearise(read_statements({str(path)!r})))\n"
        "print(*set(sys.modules) - before)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "optbase.opb.text" in loaded
    assert not {"collections", "dataclasses", "pathlib", "re", "typing", "zlib"} & set(loaded)


def test_uncompiled_normaliser_stays_within_its_arrays_and_words(uncompiled):
    tests = [Path(__file__).with_name(name) for name in ("test_normalise.py", "test_store.py")]
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests]
    command += ["-k", "same_models or long or store"]
    run = subprocess.run(command, env=uncompiled, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
