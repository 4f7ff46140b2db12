"""`optbase check`: verify a solver's answer."""

import click

from optbase.opb import (
    Answer,
    InputError,
    Problem,
    WrongAnswerError,
    read_answer,
    read_problem,
    verify,
)
from optbase.opb.exported import is_numbered, with_names
from optbase.opb.text import source_name


@click.command("check")
@click.argument("problem_path", metavar="PROBLEM")
@click.argument("output_path", metavar="OUTPUT")
@click.option(
    "--cnf",
    metavar="FILE",
    help="The exported CNF that a SAT solver answered. Prints the model in PROBLEM's names.",
)
def command(problem_path: str, output_path: str, cnf: str | None) -> None:
    """Verify a solver's answer to a problem.

    OUTPUT holds any solver's s, o and v lines; - is standard input. Exits 1 if the answer is wrong.
    """
    if [problem_path, output_path, cnf].count("-") > 1:
        raise click.ClickException("only one file can be standard input")
    try:
        problem = read_problem(problem_path)
        if problem.warning:
            click.echo(problem.warning, err=True)
        answer = _answer(output_path, cnf, problem)
        value = verify(problem, answer)
    except InputError as error:
        click.echo(error, err=True)
        raise SystemExit(1) from None
    except WrongAnswerError as error:
        click.echo(f"{source_name(output_path)}: wrong answer: {error}", err=True)
        raise SystemExit(1) from None
    except MemoryError:
        raise click.ClickException("out of memory") from None
    if cnf and answer.values is not None:
        words = [name if true else f"-{name}" for name, true in answer.values.items()]
        click.echo(" ".join(["v", *words]))
    click.echo(_verdict(problem, answer, value))


def _answer(path: str, cnf: str | None, problem: Problem) -> Answer:
    answer, source = read_answer(path, None if cnf else problem.notation), source_name(path)
    if answer.status is None and not answer.models:
        raise InputError(f'{source}: no answer: there is neither an "s" line nor a "v" line')
    if not cnf and is_numbered(answer):
        raise InputError(f"{source}: the model is a SAT solver's: give the exported CNF with --cnf")
    if cnf and any(answer.models) and not is_numbered(answer):
        raise InputError(f"{source}: the model is not a SAT solver's: leave out --cnf")
    return with_names(answer, cnf) if cnf else answer


def _verdict(problem: Problem, answer: Answer, value: int | None) -> str:
    if value is None:
        return f"not checked: the answer is {answer.status}, which has no model"
    count = len(answer.models)
    subject = "the model satisfies" if count == 1 else f"each of the {count} models satisfies"
    verdict = f"verified: {subject} every constraint"
    if problem.has_objective:
        verdict += f", objective value {problem.value_text(value)}"
        if answer.status == "OPTIMUM FOUND":
            verdict += " (optimality is not checked)"
    return verdict
