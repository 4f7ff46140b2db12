"""How much of the project pip builds: the most that the machine can, unless OPTBASE_BUILD says."""

import os

from optbase.builder.errors import BuildError
from optbase.builder.prerequisites import (
    check_c_compiler,
    check_cxx_compiler,
    check_prerequisites,
)

PYTHON, MODULES, LIBRARY, SOLVERS = range(4)
NAMES = ("python", "modules", "library", "solvers")
"""Each adds to the one before: the compiled modules, CaDiCaL, and the two programs."""
_CHECKS = (check_c_compiler, check_cxx_compiler, check_prerequisites)


def choose_level(most: int = SOLVERS) -> tuple[int, str]:
    """The level, and why it is no higher. Raises BuildError if one that is demanded fails."""
    demanded = os.environ.get("OPTBASE_BUILD")
    if demanded and demanded not in NAMES:
        raise BuildError(f'OPTBASE_BUILD: expected one of {", ".join(NAMES)}, found "{demanded}"')
    wanted = min(most, NAMES.index(demanded)) if demanded else most
    level, reasons = wanted, [f"OPTBASE_BUILD was {demanded}."] * (wanted < most)
    for below, check in enumerate(_CHECKS[:wanted]):
        try:
            check()
        except BuildError as error:
            level = min(level, below)
            reasons.append(str(error))
    if demanded and level < wanted:
        raise BuildError(reasons[-1])
    return level, "\n".join(reversed(reasons))
