"""`optbase convert`: write a problem in another format."""

import os
import sys
from pathlib import Path

import click

from optbase.opb.conversion import COMMENTS, Conversion
from optbase.opb.errors import InputError
from optbase.opb.reader import read_statements


@click.command("convert")
@click.argument("source", metavar="IN")
@click.argument("out", metavar="OUT")
@click.option("--to", "target", type=click.Choice(list(COMMENTS)), help="[default: OUT's suffix]")
def command(source: str, out: str, target: str | None) -> None:
    """Write a problem as OPB, WBO, WCNF, CNF or LP, with the same optimal solutions.

    Its variables become x1 to xN, and comments give their names. - is standard input or output.
    """
    target = target or Path(out).suffix.lower().removeprefix(".")
    if target not in COMMENTS:
        raise click.ClickException(f"{out}: end it in .{', .'.join(COMMENTS)}, or give --to")
    try:
        if "-" not in (source, out) and os.path.exists(out) and os.path.samefile(source, out):
            raise click.ClickException(f"{out} is the input: name another file")
        statements = read_statements(source)
        conversion = Conversion(statements, target)
        _write("\n".join([*conversion.lines(), ""]).encode(), out)
    except InputError as error:
        click.echo(error, err=True)
        raise SystemExit(1) from None
    except ValueError as error:
        raise click.ClickException(str(error)) from None
    except OSError as error:
        raise click.ClickException(f"{error.filename or out}: {error.strerror}") from None
    except MemoryError:
        raise click.ClickException("out of memory") from None
    for message in filter(None, (statements.warning, conversion.warning, conversion.note)):
        click.echo(message, err=True)


def _write(data: bytes, out: str) -> None:
    """A file appears whole or not at all."""
    if out == "-":
        sys.stdout.buffer.write(data)
        return
    path = Path(out).resolve()
    if path.exists() and not path.is_file():
        path.write_bytes(data)
        return
    draft = path.with_name(f".{os.getpid()}-{path.name}")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, out) from None
    finally:
        draft.unlink(missing_ok=True)
