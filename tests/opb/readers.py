"""Both readers' account of a file, as text that can be compared."""

import subprocess
from pathlib import Path

from optbase.opb import InputError, read_problem
from optbase.opb.integers import format_integer
from optbase.opb.linear import LinearProblem

NAMES_SHOWN = 2000
MODEL_PATTERNS = (0x00, 0xFF, 0x55, 0x6C, 0xB2)


def build_driver(folder):
    """Compile driver.cpp and the reader alone, under the sanitizers, as one unit for speed."""
    here = Path(__file__).resolve().parent
    sources = here.parent.parent / "patches" / "src"
    files = [*sorted(sources.glob("reader/*.cpp")), here / "driver.cpp"]
    unit, driver = folder / "all.cpp", folder / "driver"
    unit.write_text("".join(f'#include "{file}"\n' for file in files))
    flags = "-std=c++17 -g1 -Wall -Wextra -D_GLIBCXX_ASSERTIONS"
    flags += " -fsanitize=address,undefined -fno-sanitize-recover=all"
    libraries = "-lgmpxx -lgmp -lz -lbz2 -llzma"
    subprocess.run(
        ["g++", *flags.split(), "-I", sources, unit, "-o", driver, *libraries.split()], check=True
    )
    return driver


def describe_in_cpp(driver, paths, stdin=b""):
    run = subprocess.run([driver, *paths], input=stdin, capture_output=True, timeout=300)
    assert run.returncode == 0 and not run.stderr, run.stderr.decode(errors="replace")
    return run.stdout.decode().split("\0")[:-1]


def describe(path):
    try:
        problem = read_problem(path)
    except InputError as error:
        return f"{'unsupported' if error.unsupported else 'error'} {error}\n"
    lines = [
        f"variables {len(problem.variables)} used {problem.used_variable_count} "
        f"objective {problem.has_objective:d} maximises {problem.maximises:d}",
        " ".join(["names", *problem.variables[:NAMES_SHOWN]]),
        problem.warning or "no warning",
    ]
    linear = LinearProblem(problem)
    for left, relation, bound in linear.constraints:
        lines.append(f"require{written(left)} {relation} {format_integer(bound)}")
    if linear.objective is not None:
        lines.append(f"minimise{written(linear.objective)} plus {format_integer(linear.offset)}")
    for pattern in MODEL_PATTERNS:
        model = [bool(pattern >> i % 8 & 1) for i in range(problem.used_variable_count)]
        value = format_integer(problem.objective_value(model))
        lines.append(f"{value} {problem.violation(model) or 'solution'}")
    return "".join(line + "\n" for line in lines)


def written(terms):
    return "".join(f" {format_integer(c)}*{literal}" for literal, c in terms.items())
