"""`optbase check`: verify a solver's answer."""

from itertools import chain

import click

from optbase.checker import CheckedProof, ProofError
from optbase.checker.claims import establish, printed_bound
from optbase.checker.formula import Formula
from optbase.checker.translation import check_translation, is_cnf
from optbase.cli.decimals import decimals_option
from optbase.cli.writing import writer_of
from optbase.opb import (
    Answer,
    InputError,
    Problem,
    WrongAnswerError,
    parse_answer,
    read_problem,
    verify,
)
from optbase.opb.contents import FORMULA, FORMULA_MARK
from optbase.opb.exported import is_numbered, with_names
from optbase.opb.problem import statements_of
from optbase.opb.text import read_text, source_name


@click.command("check")
@click.argument("problem_path", metavar="PROBLEM")
@click.argument("output_path", metavar="OUTPUT", required=False)
@click.option(
    "--cnf",
    metavar="FILE",
    help="The exported CNF that a SAT solver answered. Prints the model in PROBLEM's names.",
)
@click.option("--proof", metavar="FILE", help="A VeriPB proof that must establish the answer.")
@click.option(
    "--formula",
    metavar="FILE",
    help="Write the formula that a proof starts from, as plain OPB. Needs no OUTPUT.",
)
@click.option(
    "--proof-format",
    type=click.Choice(["3.0", "1.2"]),
    default="3.0",
    show_default=True,
    help="The format whose names --formula uses.",
)
@decimals_option
def command(
    problem_path: str,
    output_path: str | None,
    cnf: str | None,
    proof: str | None,
    formula: str | None,
    proof_format: str,
    decimals: str,
) -> None:
    """Verify a solver's answer to a problem.

    OUTPUT holds any solver's s, o and v lines; - is standard input. Exits 1 if the answer is wrong,
    or if the proof does not establish it. With --proof, OUTPUT may instead be an exported CNF,
    whose clauses the proof must derive.
    """
    if output_path is None and (formula is None or proof or cnf):
        raise click.UsageError("Missing argument 'OUTPUT'.")
    if [problem_path, output_path, cnf, proof].count("-") > 1:
        raise click.ClickException("only one file can be standard input")
    try:
        problem = read_problem(problem_path, decimals=decimals)
        for remark in filter(
            None, [problem.warning, problem.notation and problem.notation.comment]
        ):
            click.echo(remark, err=True)
        if formula is not None:
            _write_formula(problem, formula, proof_format, [problem_path, output_path, cnf, proof])
        if output_path is not None:
            _check(problem, output_path, cnf, proof)
    except (InputError, ProofError) as error:
        click.echo(error, err=True)
        raise SystemExit(1) from None
    except WrongAnswerError as error:
        click.echo(f"{source_name(str(output_path))}: wrong answer: {error}", err=True)
        raise SystemExit(1) from None


def _write_formula(problem: Problem, path: str, version: str, inputs: list[str | None]) -> None:
    """A file gets a comment, by which the next run knows that it may replace it."""
    roles = ("the problem", "the answer", "the CNF", "the proof")
    write = writer_of(path, "the formula", dict(zip(roles, inputs, strict=True)), (FORMULA,))
    lines = Formula(statements_of(problem), version).lines()
    write(map(str.encode, chain([next(lines)], [FORMULA_MARK] * (path != "-"), lines)))


def _check(problem: Problem, path: str, cnf: str | None, proof: str | None) -> None:
    output, source = read_text(path), source_name(path)
    if proof is not None and cnf is None and is_cnf(output):
        clauses = check_translation(statements_of(problem), output, source, proof)
        click.echo(f"verified: the proof derives all {clauses:,} clauses from the problem")
        return
    answer = _answer(output, source, cnf, problem)
    value = verify(problem, answer)
    verdict = _verdict(problem, answer, value)
    if proof is not None:
        if problem.later_objectives and answer.status == "OPTIMUM FOUND":
            raise click.ClickException("a proof covers one objective, and the problem has several")
        statements = statements_of(problem)
        bound = printed_bound(statements, output, source)
        shown = establish(CheckedProof(statements, proof), statements, answer, value, bound)
        shown = f"the proof shows that {shown}" if shown else "the proof holds"
        verdict = f"verified: {shown}" if value is None else f"{verdict}; {shown}"
    elif value is not None and problem.has_objective and answer.status == "OPTIMUM FOUND":
        verdict += " (optimality is not checked)"
    if cnf and answer.values is not None:
        words = [name if true else f"-{name}" for name, true in answer.values.items()]
        click.echo(" ".join(["v", *words]))
    click.echo(verdict)


def _answer(output: bytes, source: str, cnf: str | None, problem: Problem) -> Answer:
    answer = parse_answer(output, source, None if cnf else problem.notation)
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
    if problem.models:
        verdict += " (the number of models is not checked)"
    return verdict
