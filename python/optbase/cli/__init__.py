"""The `optbase` command. Each subcommand has a module here, imported only when it is used."""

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


class _LazyGroup(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _usage_errors_exit_1():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        with _usage_errors_exit_1():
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
