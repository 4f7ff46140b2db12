"""Solving with a proof, which the checker must accept as establishing the result."""

from collections import Counter
from contextlib import contextmanager

import optbase
from optbase.checker import CheckedProof, Conclusion
from optbase.opb.problem import statements_of
from optbase.portfolio.shared import Shared
from optbase.problem.normalise import normalise
from optbase.proof.file import ProofFile
from optbase.proof.proof import Proof

FORMATS = ("3.0", "1.2")


def certified(problem, path, version="3.0", **options):
    """The result of a run that has to finish."""
    result = optbase.solve(problem, 60, proof=path, proof_format=version, **options)
    statements = statements_of(problem)
    value = result.objective and result.objective * (-1 if statements.maximises else 1)
    expected = Conclusion(False) if result.status == "UNSAT" else Conclusion(True, value, value)
    assert result.status in ("OPTIMUM", "SAT", "UNSAT")
    proof = CheckedProof(statements, path)
    assert proof.conclusion == expected
    assert version == "1.2" or proof.ledger.core_is_whole()
    return result


@contextmanager
def proving(statements, path, version="3.0"):
    """What the searches share, for a test that runs them itself."""
    file = ProofFile(path, version, None)
    file.start()
    try:
        proof = Proof(statements, version, file.write)
        yield Shared(statements, normalise(proof.problem), proof=proof)
        proof.commit()
    finally:
        file.close("SAT")  # as after any answer, so that an earlier proof is replaced


def words_of(path):
    return Counter(path.read_text().split())
