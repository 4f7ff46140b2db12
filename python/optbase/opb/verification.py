"""Whether a solver's answer stands up against the problem."""

from collections.abc import Mapping

from optbase.opb.answer import Answer
from optbase.opb.errors import quote
from optbase.opb.problem import Problem, statements_of

_CLAIMS_A_MODEL = ("SATISFIABLE", "OPTIMUM FOUND")


class WrongAnswerError(ValueError):
    """An answer that the problem, or another part of the answer, contradicts."""


def verify(problem: Problem, answer: Answer) -> int | None:
    """The best objective value among the answer's models, or None if it has none.

    Raises WrongAnswerError unless every model is a solution, the status agrees with having one,
    and the last `o` line is that value, as is the last model's if it is called optimal. That no
    better solution exists is not checked.
    """
    if not answer.models:
        if answer.status in _CLAIMS_A_MODEL:
            raise WrongAnswerError(f'the status is {answer.status}, but there is no "v" line')
        if answer.status == "UNSATISFIABLE" and answer.objectives:
            raise WrongAnswerError('the status is UNSATISFIABLE, but there is an "o" line')
        return None
    if answer.status == "UNSATISFIABLE":
        raise WrongAnswerError('the status is UNSATISFIABLE, but there is a "v" line')
    best = max if problem.maximises else min
    found = [_value(problem, values) for values in answer.models]
    value = best(found)
    if answer.status == "OPTIMUM FOUND" and found[-1] != value:
        raise WrongAnswerError(
            f"the status is OPTIMUM FOUND, but the last model's objective value is "
            f"{problem.value_text(found[-1])} and an earlier one's {problem.value_text(value)}"
        )
    if answer.objective not in (None, value):
        raise WrongAnswerError(
            f"the model's objective value is {problem.value_text(value)}, "
            f'but the last "o" line says {problem.value_text(answer.objectives[-1])}'
        )
    if answer.status == "OPTIMUM FOUND" and best([value, *answer.objectives]) != value:
        raise WrongAnswerError('the status is OPTIMUM FOUND, but an earlier "o" line is better')
    if problem.later_objectives and answer.later_values:
        _check_later_values(problem, answer)
    return value


def _check_later_values(problem: Problem, answer: Answer) -> None:
    statements, claimed = statements_of(problem), [answer.objectives[-1], *answer.later_values]
    found = [statements.objective_values(bytes(problem.model(each))) for each in answer.models]
    if claimed not in (found[-1:] if answer.status == "OPTIMUM FOUND" else found):
        raise WrongAnswerError(
            f"the model's objective values are {' '.join(map(problem.value_text, found[-1]))}, "
            f'but the last "o" line says {" ".join(map(problem.value_text, claimed))}'
        )


def _value(problem: Problem, values: Mapping[str, bool]) -> int:
    for name in values:
        if name not in problem.variables:
            raise WrongAnswerError(f"the problem has no variable {quote(name.encode())}")
    try:
        model = problem.model(values)
    except ValueError as error:
        raise WrongAnswerError(str(error)) from None
    if violation := problem.violation(model):
        raise WrongAnswerError(violation)
    return problem.objective_value(model)
