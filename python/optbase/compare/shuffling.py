"""The same problem in another order, which varies a solver that has no seed."""

import random
import re

_VARIABLES = re.compile(r"#variable= ([0-9]+)")


def shuffled(plain: str, seed: int) -> tuple[str, dict[str, str]]:
    """Plain OPB with its variables renumbered and its constraints reordered.

    Also returns the old name of each variable, by its new one.
    """
    generator = random.Random(seed)
    header, *lines = plain.splitlines()
    names = [f"x{number}" for number in range(1, int(_VARIABLES.findall(header)[0]) + 1)]
    generator.shuffle(names)
    numbers = {name: number for number, name in enumerate(names, 1)}

    def renumbered(line: str) -> str:
        # MiniSat+ numbers the variables as it meets them, so the terms must move too.
        words = line.split()
        start, end = (1, -1) if words[0] == "min:" else (0, -3)
        terms = zip(words[start:end:2], words[start + 1 : end : 2], strict=True)
        moved = sorted((numbers[name], coefficient) for coefficient, name in terms)
        return " ".join([*words[:start], *(f"{c} x{n}" for n, c in moved), *words[end:]])

    objective = [lines.pop(0)] if lines[0].startswith("min:") else []
    generator.shuffle(lines)
    text = "\n".join([header, *map(renumbered, objective + lines), ""])
    return text, {f"x{number}": name for name, number in numbers.items()}
