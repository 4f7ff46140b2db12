"""From pseudo-Boolean constraints to clauses: sorters, BDDs, adders, totalizers (docs/encoding.md).

Names load on first use, because the solver needs few of them and starts anew for each problem.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.api import Encoding, Objective, encode
    from optbase.encoding.chain import Stage
    from optbase.encoding.choice import FORMS, Choice
    from optbase.encoding.encoder import Encoder
    from optbase.encoding.objective import EncodedObjective
    from optbase.encoding.plan import ObjectivePlan, Plan, TooLargeError
    from optbase.encoding.price import Clauses

_HOMES = {
    "FORMS": "choice",
    "Choice": "choice",
    "Clauses": "price",
    "EncodedObjective": "objective",
    "Encoder": "encoder",
    "Encoding": "api",
    "Objective": "api",
    "ObjectivePlan": "plan",
    "Plan": "plan",
    "Stage": "chain",
    "TooLargeError": "plan",
    "encode": "api",
}

__all__ = [
    "FORMS",
    "Choice",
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


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = __import__(f"{__name__}.{_HOMES[name]}", fromlist=[name])
    value = globals()[name] = getattr(home, name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
