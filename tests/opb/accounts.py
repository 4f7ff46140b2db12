"""All that the reader and the lineariser make of a file, as text that can be compared."""

from optbase.opb import InputError, plain_problem, read_problem
from optbase.opb.integers import format_integer

NAMES_SHOWN = 2000
MODEL_PATTERNS = (0x00, 0xFF, 0x55, 0x6C, 0xB2)


def describe(path):
    try:
        problem = read_problem(path)
    except InputError as error:
        return f"{'unsupported' if error.unsupported else 'error'} {error}\n"
    plain = plain_problem(problem)
    lines = [
        f"variables {len(problem.variables)} used {problem.used_variable_count} "
        f"objective {problem.has_objective:d} maximises {problem.maximises:d}",
        " ".join(["names", *problem.variables[:NAMES_SHOWN]]),
        problem.warning or "no warning",
        f"{plain.text}offset {format_integer(plain.offset)}",
    ]
    for pattern in MODEL_PATTERNS:
        model = [bool(pattern >> i % 8 & 1) for i in range(problem.used_variable_count)]
        value = format_integer(problem.objective_value(model))
        lines.append(f"{value} {problem.violation(model) or 'solution'}")
    return "".join(line + "\n" for line in lines)
