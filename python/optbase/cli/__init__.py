"""The `optbase` command. Each subcommand has a module here, imported only when it is used."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

import click

_COMMANDS: tuple[str, ...] = (
    "base",
    "check",
    "compare",
    "convert",
    "experiment",
    "report",
    "serve",
)


@contextmanager
def _usage_errors_exit_1() -> Iterator[None]:
    """Like every other error, and like the solver's."""
    try:
        yield
    except click.UsageError as error:
        error.show()
        raise SystemExit(1) from None


@contextmanager
def _failures_of_the_system() -> Iterator[None]:
    """A full disk, or a lack of memory, ends every command with a message."""
    try:
        try:
            yield
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except BrokenPipeError:
        raise  # click ends quietly
    except MemoryError:
        raise click.ClickException("out of memory") from None
    except OSError as error:
        _drop_unwritten_output()
        place = error.filename or "cannot write the output"
        raise click.ClickException(f"{place}: {error.strerror or error}") from None


def _drop_unwritten_output() -> None:
    """Or Python would try again as it exits, and complain."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _LazyGroup(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _usage_errors_exit_1(), _failures_of_the_system():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        with _usage_errors_exit_1(), _failures_of_the_system():
            return super().invoke(ctx)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="optbase")
def main() -> None:
    """Optimal bases for pseudo-Boolean constraints."""
