import pytest

from optbase.checker import check_proof
from optbase.opb.reader import parse_statements


@pytest.fixture
def check(tmp_path):
    """The conclusion of a proof's text about a problem's text."""

    def conclusion(problem, proof):
        (tmp_path / "proof.pbp").write_text(proof)
        return check_proof(parse_statements(problem.encode(), "<problem>"), tmp_path / "proof.pbp")

    return conclusion
