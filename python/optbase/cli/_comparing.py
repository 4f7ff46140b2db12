"""What `compare`, `report` and `experiment` share: options, errors and exit codes."""

import logging
import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from optbase.compare import CompareError, Results, write_report
from optbase.compare.instances import read_list
from optbase.compare.report.terminal import terminal_lines

EXIT_CONFLICT = 3
EXIT_INTERRUPTED = 130

PATH = click.Path(path_type=Path)

_RUNNING_OPTIONS = (
    click.argument("paths", nargs=-1, type=PATH),
    click.option(
        "--list",
        "lists",
        type=PATH,
        multiple=True,
        metavar="FILE",
        help="Also the instances named in FILE, one a line, relative to FILE.",
    ),
    click.option(
        "--timeout", default=60.0, show_default=True, metavar="S", help="Seconds for each run."
    ),
    click.option("--cpu-time", is_flag=True, help="Limit and rank by CPU time, not the clock."),
    click.option("--memory", type=int, metavar="MIB", help="Resident memory for each run, in MiB."),
    click.option("--jobs", "-j", default=1, show_default=True, metavar="N", help="Runs at a time."),
    click.option(
        "--answers",
        type=PATH,
        metavar="FILE",
        help="A table of known answers, with the columns path and answer.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers."),
)


def running_options(function: Callable[..., None]) -> Callable[..., None]:
    """The instances, the limits and where to run."""
    for option in reversed(_RUNNING_OPTIONS):
        function = option(function)
    return function


def all_paths(paths: tuple[Path, ...], lists: tuple[Path, ...]) -> list[Path]:
    if not paths and not lists:
        raise CompareError("give at least one file or folder of instances, or --list")
    return [*paths, *(path for listing in lists for path in read_list(listing))]


@contextmanager
def plain_errors(out: Path | None) -> Iterator[None]:
    """End with a message, not a traceback, on an error, Ctrl-C or SIGTERM."""
    logging.getLogger("distributed.client").disabled = True  # logs what is then raised
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except CompareError as error:
        raise click.ClickException(str(error)) from error
    except KeyboardInterrupt:
        resume = f" The finished runs are in {out}; the same command runs the rest." if out else ""
        click.echo(f"\nInterrupted.{resume}", err=True)
        sys.exit(EXIT_INTERRUPTED)
    finally:
        signal.signal(signal.SIGTERM, previous)


def present(results: Results, out: Path | None) -> None:
    """Write the report, print the table, and exit with EXIT_CONFLICT if answers disagree."""
    no_plots = write_report(results, out) if out else ""
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    for line in terminal_lines(results, width):
        click.echo(line)
    if out:
        click.echo(f"\nWrote {out / 'report.html'} and {out / 'results.csv'}. {no_plots}".rstrip())
    if results.conflicts():
        sys.exit(EXIT_CONFLICT)
