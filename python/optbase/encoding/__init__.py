"""From pseudo-Boolean constraints to clauses, through mixed-radix sorters (docs/encoding.md)."""

from optbase.encoding.api import Encoding, Objective, encode
from optbase.encoding.chain import Stage
from optbase.encoding.encoder import Encoder, TooLargeError
from optbase.encoding.objective import EncodedObjective
from optbase.encoding.plan import ObjectivePlan, Plan
from optbase.encoding.price import Clauses

__all__ = [
    "Clauses",
    "EncodedObjective",
    "Encoder",
    "Encoding",
    "Objective",
    "ObjectivePlan",
    "Plan",
    "Stage",
    "TooLargeError",
    "encode",
]
