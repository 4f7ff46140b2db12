"""`optbase convert`: write a problem in another format."""

from pathlib import Path

import click

from optbase.cli.decimals import decimals_option
from optbase.cli.writing import writer_of
from optbase.opb.contents import CONVERSION, EXPORT
from optbase.opb.conversion import COMMENTS, Conversion
from optbase.opb.errors import InputError
from optbase.opb.reader import read_statements


@click.command("convert")
@click.argument("source", metavar="IN")
@click.argument("out", metavar="OUT")
@click.option("--to", "target", type=click.Choice(list(COMMENTS)), help="[default: OUT's suffix]")
@decimals_option
def command(source: str, out: str, target: str | None, decimals: str) -> None:
    """Write a problem as OPB, WBO, WCNF, CNF or LP, with the same optimal solutions.

    Its variables become x1 to xN, and comments give their names. - is standard input or output.
    """
    target = target or Path(out).suffix.lower().removeprefix(".")
    if target not in COMMENTS:
        raise click.ClickException(f"{out}: end it in .{', .'.join(COMMENTS)}, or give --to")
    try:
        renews = (CONVERSION, EXPORT)
        write = writer_of(out, "the conversion", {"the input": source}, renews)
        statements = read_statements(source, decimals)
        conversion = Conversion(statements, target)
        write(["\n".join([*conversion.lines(), ""]).encode()])
    except InputError as error:
        click.echo(error, err=True)
        raise SystemExit(1) from None
    except ValueError as error:
        raise click.ClickException(str(error)) from None
    for message in filter(None, (statements.warning, conversion.warning, conversion.note)):
        click.echo(message, err=True)
