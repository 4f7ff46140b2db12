"""A checker of VeriPB proofs. It shares only the reader with the solver (docs/checking.md)."""

from optbase.checker.errors import ProofError
from optbase.checker.ledger import Conclusion
from optbase.checker.proof import CheckedProof, check_proof

__all__ = ["CheckedProof", "Conclusion", "ProofError", "check_proof"]
