"""The output of a command that writes a problem: a file, or `-` for standard output."""

import sys
from collections.abc import Callable, Iterable, Mapping

import click

from optbase.outputs import Destination


def writer_of(
    path: str, role: str, inputs: Mapping[str, str | None], renews: tuple[str, ...]
) -> Callable[[Iterable[bytes]], None]:
    """A function that writes the file, whole or not at all. The arguments are a Destination's."""
    if path == "-":
        return sys.stdout.buffer.writelines
    try:
        return Destination(path, role, inputs, renews=renews, whole=True).write
    except ValueError as error:
        raise click.ClickException(str(error)) from None
