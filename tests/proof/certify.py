"""Solving with a proof, which the checker must accept as establishing the result."""

from collections import Counter

import optbase
from optbase.checker import Conclusion, check_proof
from optbase.opb.problem import statements_of

FORMATS = ("3.0", "1.2")


def certified(problem, path, version="3.0", **options):
    """The result of a run that has to finish."""
    result = optbase.solve(problem, 60, proof=path, proof_format=version, **options)
    statements = statements_of(problem)
    value = result.objective and result.objective * (-1 if statements.maximises else 1)
    expected = Conclusion(False) if result.status == "UNSAT" else Conclusion(True, value, value)
    assert result.status in ("OPTIMUM", "SAT", "UNSAT")
    assert check_proof(statements, path) == expected
    return result


def words_of(path):
    return Counter(path.read_text().split())
