"""Read and write pseudo-Boolean problems, and check answers to them (docs/formats.md)."""

from optbase.opb.answer import Answer, parse_answer, read_answer
from optbase.opb.errors import InputError
from optbase.opb.multisets import multisets
from optbase.opb.parser import parse_problem, read_problem
from optbase.opb.plain import PlainProblem, plain_problem
from optbase.opb.problem import Constraint, Problem, Sum
from optbase.opb.verify import WrongAnswerError, verify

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
