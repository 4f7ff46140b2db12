"""The four experiments of the paper's section 8, on any instances."""

from collections.abc import Callable
from dataclasses import replace

from optbase.compare.experiments.differing import differing
from optbase.compare.experiments.scaling import scaled_coefficients
from optbase.compare.experiments.search_time import search_time
from optbase.compare.experiments.solving import binary_against_optimal, five_bases
from optbase.compare.experiments.study import Findings, Study
from optbase.compare.report.files import text_file
from optbase.compare.report.plots import missing_matplotlib
from optbase.compare.report.spreadsheet import write_csv
from optbase.compare.results import Results

EXPERIMENTS: dict[str, tuple[str, Callable[[Study], Findings]]] = {
    "binary": ("Experiment 1: binary against optimal bases", binary_against_optimal),
    "search-time": ("Experiment 2: the time to search for a base", search_time),
    "cactus": ("Experiment 3: solving with five choices of base", five_bases),
    "scaling": ("Experiment 4: coefficients times powers of 31", scaled_coefficients),
}


def run_experiment(name: str, study: Study) -> tuple[str, Results]:
    """Run it and write its table, runs and figure. Returns what to show, and the runs."""
    title, experiment = EXPERIMENTS[name]
    findings = experiment(replace(study, instances=differing(study)) if study.differing else study)
    tables = [table for table in (findings.ours, findings.ratios) if table]
    ours, paper = "\n\n".join(table.markdown() for table in tables), findings.paper.markdown()
    markdown = f"## {title}\n\n{ours}\n\nIn the paper:\n\n{paper}\n"
    stem = study.out / f"experiment-{name}"
    for suffix, text in ((".md", markdown), (".tex", "\n".join(t.latex() for t in tables))):
        with text_file(stem.with_suffix(suffix)) as file:
            file.write(text)
    with text_file(stem.with_suffix(".csv")) as file:
        write_csv(findings.results, file)
    if no_plots := missing_matplotlib():
        return f"{markdown}\nWrote {stem}.md, .tex and .csv. {no_plots}", findings.results
    findings.draw(stem)
    return f"{markdown}\nWrote {stem}.md, .tex, .csv, .svg and .pdf.", findings.results
