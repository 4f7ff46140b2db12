"""report.html: one file that needs no other."""

import base64
import hashlib
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from html import escape
from importlib.resources import files
from pathlib import Path

from optbase.compare.report import columns as shown
from optbase.compare.report.columns import Column
from optbase.compare.report.contrasts import Contrast, conclusion, contrasts, method
from optbase.compare.report.summary import Summary, fastest
from optbase.compare.report.table import Table
from optbase.compare.results import Results
from optbase.compare.runs import PROOF_REFUSED, Run, Status
from optbase.compare.store import SCHEMA_VERSION
from optbase.compare.text import MISSING, plural, printable

_DIFFERENCES = {
    "answers": "the answers differ",
    "times": "the times differ twofold",
    "bases": "the bases differ",
}


def page(results: Results, plots: Sequence[tuple[Path, str]], no_plots: str) -> Iterator[str]:
    """The page, piece by piece. `no_plots` says why there are no plots, if there are none."""
    style, script = (
        (files(__package__) / name).read_text(encoding="utf-8") for name in ("page.css", "page.js")
    )
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = (
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{script_hash}'"
    )
    summary, found = Summary(results), contrasts(results)
    title = f"{plural(len(results.configs), 'configuration')} on "
    title += plural(found[0].instances if found else summary.instances, "instance")
    yield f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>optbase comparison</title>
<style>{style}</style>
<h1>{title}</h1>
"""
    yield from _conflicts(results)
    if found:
        yield from _conclusion(results, found)
    yield "<h2>Summary</h2>\n"
    yield from _notes(shown.descriptions(results))
    yield from _table("summary", summary.table())
    yield f'<h2>Plots</h2>\n<div id="plots">{escape(no_plots)}\n'
    for path, caption in plots:
        image = base64.b64encode(path.read_bytes()).decode()
        yield f'<figure><img alt="{escape(caption)}" src="data:image/svg+xml;base64,{image}">'
        yield f"<figcaption>{escape(caption)}</figcaption></figure>\n"
    yield "</div>\n<h2>Instances</h2>\n"
    yield from _instances(results, found)
    yield "<h2>Set-up</h2>\n"
    yield from _table("setup", _setup(results))
    yield f"<script>{script}</script>\n</html>\n"


def _conflicts(results: Results) -> Iterator[str]:
    if conflicts := results.conflicts():
        yield '<section id="conflicts"><h2>Wrong answers and contradictions</h2><ul>\n'
        for run in conflicts:
            yield f"<li>{escape(f'{run.label}: {run.config}: {run.conflict}')}</li>\n"
        yield "</ul></section>\n"


def _table(identifier: str, table: Table) -> Iterator[str]:
    def row(tag: str, cells: Sequence[str]) -> str:
        kinds = (' class="text"' if at < table.labels else "" for at in range(len(cells)))
        tagged = (f"<{tag}{k}>{escape(c)}</{tag}>" for k, c in zip(kinds, cells, strict=True))
        return f"<tr>{''.join(tagged)}</tr>\n"

    yield f'<div class="scroll"><table id="{identifier}"><thead>{row("th", table.header)}<tbody>'
    yield from (row("td", cells) for cells in table.rows)
    yield "</table></div>\n"
    yield from _notes(table.notes)


def _notes(notes: Iterable[str]) -> Iterator[str]:
    return (f'<p class="note">{escape(note)}</p>\n' for note in notes)


def _conclusion(results: Results, found: list[Contrast]) -> Iterator[str]:
    yield '<section id="conclusion">'
    for heading, findings in conclusion(found):
        yield f"<h2>{escape(heading)}</h2>\n"
        for finding, *details in findings:
            items = "".join(f"<li>{escape(detail)}</li>" for detail in details)
            yield f"<p>{escape(finding)}</p><ul>{items}</ul>\n"
    yield from _notes([method(results)])
    yield "</section>\n"


def _setup(results: Results) -> Table:
    hashes = {run.config: run.solver_hash[:16] for run in results}
    rows = [
        (name, printable(command), hashes.get(name, MISSING))
        for name, command in results.configs.items()
    ]
    notes = [f"Machine: {machine}" for machine in sorted({run.machine for run in results})]
    notes.append(f"Results' schema: version {SCHEMA_VERSION}.")
    return Table(["config", "command", "solver's hash"], rows, notes, labels=3)


def _differences(runs: Collection[Run], other_bases: set[str]) -> list[str]:
    """The keys of _DIFFERENCES that hold for the runs on one instance."""
    times = [run.time for run in runs if run.solved]
    holds = {
        "answers": len({(run.status, run.objective) for run in runs}) > 1,
        "times": bool(times) and max(times) > 2 * min(times),
        "bases": any(run.instance in other_bases for run in runs),
    }
    return [name for name in holds if holds[name]]


def _controls(results: Results, other_bases: set[str]) -> Iterator[str]:
    instances = (runs.values() for _, runs in results.by_instance())
    counts = Counter(name for runs in instances for name in _differences(runs, other_bases))
    yield '<div id="controls">'
    yield '<input id="filter" type="search" aria-label="Filter" placeholder="Name or status">'
    yield '<label>Show <select id="difference"><option value="">all instances</option>'
    for name, text in _DIFFERENCES.items():
        if name != "bases" or results.settings.shuffles:
            yield f'<option value="{name}">where {text} ({counts[name]:,})</option>'
    yield '</select></label><label>Sort by the runs of <select id="config">'
    yield from (f"<option>{escape(name)}</option>" for name in results.configs)
    yield "</select></label></div>\n"


def _instances(results: Results, found: list[Contrast]) -> Iterator[str]:
    """A row for each run, so that the width does not grow with the configurations."""
    columns = list(shown.columns(results, [shown.TOTAL, shown.CPU, shown.MEMORY]))
    other_bases = {effect.instance for contrast in found for effect in contrast.effects}
    usage = "The fastest time is bold. A heading sorts the instances; an answer links to its log."
    yield from _notes([" ".join([*(column.note for column in columns if column.note), usage])])
    yield from _controls(results, other_bases)
    yield '<div class="scroll"><table id="instances"><thead><tr>'
    yield '<th class="text"><button>instance</button></th>'
    for column in columns:
        kind = ' class="text"' * column.is_text
        yield f"<th{kind}><button>{column.title}</button></th>"
    yield "</tr></thead>\n"
    for instance, runs in results.by_instance():
        yield f'<tbody data-differences="{" ".join(_differences(runs.values(), other_bases))}">'
        yield f'<tr><th class="text" scope="rowgroup" colspan="{len(columns) + 1}">'
        yield f"<span>{escape(instance)}</span></th></tr>\n"
        winner = fastest(runs.values())
        for at, name in enumerate(results.configs):
            if run := runs.get(name):
                bold = shown.ranking(results) if run is winner else None
                cells = "".join(_cell(column, run, column is bold) for column in columns)
                yield f'<tr data-config="{at}"><th class="text" scope="row">{escape(name)}</th>'
                yield f"{cells}</tr>\n"
        yield "</tbody>"
    yield "</table></div>\n"


def _cell(column: Column, run: Run, is_fastest: bool) -> str:
    value, text = column.value(run), escape(column.show(run))
    if column is shown.ANSWER:
        fault = run.status in (Status.WRONG, Status.CRASH)
        kind = "fault" if fault else "solved" if run.solved else "unsolved"
        link = f'<a href="./{escape(run.log)}">{text}</a>'
        return f'<td class="text {kind}" title="{escape(run.detail)}">{link}</td>'
    if column is shown.PROOF:
        kind = "text fault" if run.proof == PROOF_REFUSED else "text"
        return f'<td class="{kind}" title="{escape(run.proof_detail)}">{text}</td>'
    if column.is_text:
        return f'<td class="text">{text}</td>'
    attributes = "" if value is None else f' data-value="{value:.9g}"'
    return f"<td{attributes}{' class=fastest' * is_fastest}>{text}</td>"
