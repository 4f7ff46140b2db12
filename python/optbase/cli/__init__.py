"""The `optbase` command. Each subcommand has a module here, imported only when it is used."""

from importlib import import_module

import click

_COMMANDS: tuple[str, ...] = (
    "base",
    "check",
    "compare",
    "experiment",
    "report",
    "serve",
)


class _LazyGroup(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except click.UsageError as error:  # Every error exits 1, as the solver's do.
            error.show()
            raise SystemExit(1) from None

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
