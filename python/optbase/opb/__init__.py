"""Read and write pseudo-Boolean problems, and check answers to them (docs/formats.md).

Names load on first use, because the solver imports the reader on every start.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.opb.answer import Answer, parse_answer, read_answer
    from optbase.opb.coefficients import multisets
    from optbase.opb.errors import InputError
    from optbase.opb.plain import PlainProblem, plain_problem
    from optbase.opb.problem import Constraint, Problem, Sum, parse_problem, read_problem
    from optbase.opb.verification import WrongAnswerError, verify

_MODULES = ("errors", "answer", "problem", "verification", "plain", "coefficients")

__all__ = [
    "Answer",
    "Constraint",
    "InputError",
    "PlainProblem",
    "Problem",
    "Sum",
    "WrongAnswerError",
    "multisets",
    "parse_answer",
    "parse_problem",
    "plain_problem",
    "read_answer",
    "read_problem",
    "verify",
]


def __getattr__(name: str) -> object:
    for home in _MODULES if name in __all__ else ():
        module = __import__(f"{__name__}.{home}", fromlist=[name])
        if hasattr(module, name):
            return globals().setdefault(name, getattr(module, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
