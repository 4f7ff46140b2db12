"""`optbase report`: the tables, plots and page from stored runs."""

from pathlib import Path

import click

from optbase.cli import _comparing as shared
from optbase.compare import Results


@click.command("report")
@click.argument("folder", type=shared.PATH)
def command(folder: Path) -> None:
    """Report again on the runs that `compare --out FOLDER` stored.

    Runs nothing, and works while a comparison is still going.
    """
    with shared.plain_errors(None):
        shared.present(Results(folder), folder)
