"""A table of text, for a terminal, Markdown or LaTeX."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

GAP = "  "

_LATEX = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After \\ or a rule, LaTeX would read these as the start of an option.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}


def column_widths(rows: Iterable[Sequence[str]]) -> list[int]:
    widths: list[int] = []
    for row in rows:
        widths = [max(pair) for pair in zip(map(len, row), widths or [0] * len(row), strict=True)]
    return widths


def aligned(row: Sequence[str], widths: Sequence[int], labels: int) -> list[str]:
    """The first `labels` cells padded on the right, the figures after them on the left."""
    cells = enumerate(zip(row, widths, strict=True))
    return [cell.ljust(width) if at < labels else cell.rjust(width) for at, (cell, width) in cells]


def wrapped(notes: Iterable[str], width: int = 100, indent: str = GAP) -> Iterator[str]:
    for note in notes:
        yield from textwrap.wrap(note, width, subsequent_indent=indent, break_on_hyphens=False)


@dataclass
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = field(default_factory=list)
    labels: int = 1  # how many leading columns are names

    def lines(self) -> Iterator[str]:
        widths = column_widths([self.header, *self.rows])
        for row in (self.header, ["-" * width for width in widths], *self.rows):
            yield GAP.join(aligned(row, widths, self.labels)).rstrip()

    def markdown(self) -> str:
        header, *rows = (list(map(_markdown, row)) for row in (self.header, *self.rows))
        widths = [max(width, 3) for width in column_widths([header, *rows])]
        rule = ["-" * (w - 1) + ("-" if at < self.labels else ":") for at, w in enumerate(widths)]
        lines = (" | ".join(aligned(row, widths, self.labels)) for row in (header, rule, *rows))
        table = "\n".join(f"| {line} |" for line in lines)
        return "\n\n".join([table, *self.notes])

    def latex(self) -> str:
        """A tabular for the booktabs package, with the notes as comments."""
        columns = "l" * self.labels + "r" * (len(self.header) - self.labels)
        header, *rows = (" & ".join(map(_latex, row)) + r" \\" for row in (self.header, *self.rows))
        lines = [
            r"% Needs \usepackage{booktabs}.",
            *(f"% {note}" for note in self.notes),
            rf"\begin{{tabular}}{{{columns}}}",
            *(r"\toprule", header, r"\midrule", *rows, r"\bottomrule"),
            r"\end{tabular}",
        ]
        return "\n".join(lines) + "\n"


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*\[\]<|]", r"\\\g<0>", text)


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)
