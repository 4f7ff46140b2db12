"""Progress on standard error: a bar on a terminal, a line for each run elsewhere."""

import sys
from collections.abc import Callable
from contextlib import ExitStack

import click

from optbase.compare.runs import Run
from optbase.compare.text import plural, show_seconds


class Progress:
    def __init__(self, *, enabled: bool) -> None:
        self._enabled = enabled
        self._done = self._to_do = 0
        self._stack = ExitStack()
        self._update_bar: Callable[[int], None] | None = None

    def say(self, message: str) -> None:
        if self._enabled:
            click.echo(message, err=True)

    def start(self, to_do: int, total: int) -> None:
        self._to_do = to_do
        if to_do < total:
            self.say(f"{total - to_do:,} of {plural(total, 'run')} already stored")
        if self._enabled and to_do and sys.stderr.isatty():
            bar = click.progressbar(length=to_do, label="runs", show_pos=True, file=sys.stderr)
            self._update_bar = self._stack.enter_context(bar).update

    def advance(self, run: Run) -> None:
        self._done += 1
        if self._update_bar:
            self._update_bar(1)
        else:
            self.say(
                f"[{self._done}/{self._to_do}] {run.label}  {run.config}  {run.status}  "
                f"{show_seconds(run.time)} s"
            )

    def close(self) -> None:
        self._stack.close()
