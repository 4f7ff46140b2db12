"""report.html: one file that needs no other."""

import base64
import hashlib
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from pathlib import Path

from optbase.compare.report.summary import Summary, fastest
from optbase.compare.report.table import Table
from optbase.compare.report.terminal import CLAUSES_NOTE, SEARCH_NOTE, show_answer, show_proof_size
from optbase.compare.results import Results
from optbase.compare.runs import PROOF_REFUSED, Run, Status
from optbase.compare.store import SCHEMA_VERSION
from optbase.compare.text import MISSING, plural, printable, show_count, show_seconds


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
    summary = Summary(results)
    yield f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>optbase comparison</title>
<style>{style}</style>
<h1>{plural(len(results.configs), "configuration")} on {plural(summary.instances, "instance")}</h1>
"""
    yield from _conflicts(results)
    yield "<h2>Summary</h2>\n"
    yield from _table("summary", summary.table())
    yield f'<h2>Plots</h2>\n<div id="plots">{escape(no_plots)}\n'
    for path, caption in plots:
        image = base64.b64encode(path.read_bytes()).decode()
        yield f'<figure><img alt="{escape(caption)}" src="data:image/svg+xml;base64,{image}">'
        yield f"<figcaption>{escape(caption)}</figcaption></figure>\n"
    yield "</div>\n<h2>Instances</h2>\n"
    yield from _instances(results)
    yield "<h2>Set-up</h2>\n"
    yield from _table("setup", _setup(results))
    yield f"<script>{script}</script>\n</html>\n"


def _conflicts(results: Results) -> Iterator[str]:
    if conflicts := results.conflicts():
        yield '<section id="conflicts"><h2>Wrong answers and contradictions</h2><ul>\n'
        for run in conflicts:
            yield f"<li>{escape(f'{run.instance}: {run.config}: {run.conflict}')}</li>\n"
        yield "</ul></section>\n"


def _table(identifier: str, table: Table) -> Iterator[str]:
    def row(tag: str, cells: Sequence[str]) -> str:
        kinds = (' class="text"' if at < table.labels else "" for at in range(len(cells)))
        tagged = (f"<{tag}{k}>{escape(c)}</{tag}>" for k, c in zip(kinds, cells, strict=True))
        return f"<tr>{''.join(tagged)}</tr>\n"

    yield f'<div class="scroll"><table id="{identifier}"><thead>{row("th", table.header)}<tbody>'
    yield from (row("td", cells) for cells in table.rows)
    yield "</table></div>\n"
    yield from (f'<p class="note">{escape(note)}</p>\n' for note in table.notes)


def _setup(results: Results) -> Table:
    hashes = {run.config: run.solver_hash[:16] for run in results}
    rows = [
        (name, printable(command), hashes.get(name, MISSING))
        for name, command in results.configs.items()
    ]
    notes = [f"Machine: {machine}" for machine in sorted({run.machine for run in results})]
    notes.append(f"Results' schema: version {SCHEMA_VERSION}.")
    return Table(["config", "command", "solver's hash"], rows, notes, labels=3)


def _instances(results: Results) -> Iterator[str]:
    columns = {name: ["answer", "total s", "CPU s", "MiB"] for name in results.configs}
    for name in {run.config for run in results if run.search_seconds is not None}:
        columns[name].insert(1, "search s")
    for name in {run.config for run in results if run.clauses is not None}:
        columns[name].insert(1, "clauses")
    for name in {run.config for run in results if run.proof}:
        columns[name] += ["proof", "check s", "proof MiB"]
    yield f'<p class="note">{CLAUSES_NOTE} {SEARCH_NOTE} The fastest time is bold. '
    yield "A heading sorts its column; an answer links to its log.</p>\n"
    yield '<input id="filter" type="search" aria-label="Filter" placeholder="Name or status">'
    yield '<div class="scroll"><table id="instances"><thead><tr><td>'
    for name, titles in columns.items():
        yield f'<th class="text first" colspan="{len(titles)}">{escape(name)}</th>'
    yield '</tr>\n<tr><th class="text"><button>instance</button></th>'
    for titles in columns.values():
        yield '<th class="text first"><button>answer</button></th>'
        yield from (f"<th><button>{title}</button></th>" for title in titles[1:])
    yield "</tr>\n<tbody>"
    for instance, runs in results.by_instance():
        winner = fastest(runs.values())
        yield f'<tr><th class="text">{escape(instance)}</th>'
        for name, titles in columns.items():
            cells = _cells(runs[name], runs[name] is winner) if name in runs else {}
            yield "".join(cells.get(title, "<td></td>") for title in titles)
        yield "</tr>\n"
    yield "</table></div>\n"


def _cells(run: Run, is_fastest: bool) -> dict[str, str]:
    def figure(value: float | None, text: str, kind: str = "") -> str:
        attributes = "" if value is None else f' data-value="{value:.9g}"'
        return f"<td{attributes}{kind and f' class={kind}'}>{text}</td>"

    fault = run.status in (Status.WRONG, Status.CRASH)
    kind = "fault" if fault else "solved" if run.solved else "unsolved"
    mebibytes = run.peak_bytes / 2**20
    return {
        "answer": f'<td class="text first {kind}" title="{escape(run.detail)}">'
        f'<a href="./{escape(run.log)}">{escape(show_answer(run))}</a></td>',
        "clauses": figure(run.clauses, show_count(run.clauses)),
        "search s": figure(run.search_seconds, show_seconds(run.search_seconds)),
        "total s": figure(run.seconds, show_seconds(run.seconds), "fastest" if is_fastest else ""),
        "CPU s": figure(run.cpu_seconds, show_seconds(run.cpu_seconds)),
        "MiB": figure(mebibytes, show_count(mebibytes)),
        "proof": f'<td class="text{" fault" * (run.proof == PROOF_REFUSED)}" '
        f'title="{escape(run.proof_detail)}">{escape(run.proof)}</td>',
        "check s": figure(run.check_seconds, show_seconds(run.check_seconds)),
        "proof MiB": figure(run.proof_bytes, escape(show_proof_size(run))),
    }
