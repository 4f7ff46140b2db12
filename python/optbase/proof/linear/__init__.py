"""The derivations behind the searches that relax a problem (docs/relaxations.md)."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from optbase.proof.proof import Proof


def retire(proof: "Proof", steps: "Sequence[int]") -> None:
    """Deletes steps that may force a literal which nothing else does, but not in format 1.2.

    That format's public checker loses its watches when a deletion takes back such a literal.
    """
    if not proof.is_old:
        proof.delete(steps)
