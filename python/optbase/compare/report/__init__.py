"""Results as tables, plots and a page."""

import re
from pathlib import Path

from optbase.compare.report.files import text_file
from optbase.compare.report.page import page
from optbase.compare.report.plots import draw_comparison, missing_matplotlib
from optbase.compare.report.spreadsheet import write_csv
from optbase.compare.report.summary import Summary
from optbase.compare.results import Results
from optbase.compare.store import explaining_errors, locked

_PLOT = re.compile(r"(cactus|scatter-[0-9]+|gain-(paper|ours))\.(svg|pdf)")


def write_report(results: Results, folder: str | Path) -> str:
    """Write results.csv, summary.tex, the plots and report.html.

    Returns why there are no plots, or "" if there are.
    """
    folder = Path(folder)
    with explaining_errors(folder), locked(folder / ".report-lock"):
        with text_file(folder / "results.csv") as file:
            write_csv(results, file)
        with text_file(folder / "summary.tex") as file:
            file.write(Summary(results).table().latex())
        for path in folder.iterdir():
            if _PLOT.fullmatch(path.name):  # of an earlier comparison
                path.unlink()
        no_plots = missing_matplotlib()
        plots = [] if no_plots else draw_comparison(results, folder)
        with text_file(folder / "report.html") as file:
            file.writelines(page(results, plots, no_plots))
    return no_plots
