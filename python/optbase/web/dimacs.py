"""An encoding as a file for any SAT solver."""

from optbase.encoding import Encoding
from optbase.web.constraint import TypedConstraint


def dimacs(constraint: TypedConstraint, encoding: Encoding) -> str:
    """The comments name the variables as those of `minisatp+ -cnf` do."""
    lines = [
        f"c constraint {constraint}",
        f"c base {','.join(map(str, encoding.base))}".rstrip(),
        *(f"c var {number} {name}" for number, name in enumerate(constraint.names, 1)),
        f"p cnf {encoding.top_id} {len(encoding)}",
        *(" ".join(map(str, [*clause, 0])) for clause in encoding),
    ]
    return "\n".join(lines) + "\n"
