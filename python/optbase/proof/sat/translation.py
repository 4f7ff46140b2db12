"""The proof of an exported CNF: every clause is derived, and none is deleted.

Its output is NONE, since VeriPB 3 takes no definition of a new variable as DERIVABLE.
"""

from optbase.proof.sat.cnf import CertifiedCnf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.sat.cnf import Cnf


def certify_translation(cnf: "Cnf", named: int) -> bytes:
    """Returns comments for the CNF, which give the proof's name of each variable after `named`."""
    assert isinstance(cnf, CertifiedCnf)
    proof, trace = cnf.proof, cnf.trace
    for index in range(len(trace)):
        trace.original(index)
    lines = []
    for variable in range(named + 1, cnf.variables + 1):
        name = proof.row_text(([trace.literal(variable)], [1], 0)).split()[1]
        lines.append(b"c proof %d %s\n" % (variable, name))
    proof.is_translation = True
    proof.commit()
    return b"".join(lines)
