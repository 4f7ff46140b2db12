"""Results as tables, plots and a page."""

from pathlib import Path

from optbase.compare.errors import CompareError
from optbase.compare.report.files import text_file
from optbase.compare.report.page import page
from optbase.compare.report.plots import draw_comparison, require_matplotlib
from optbase.compare.report.spreadsheet import write_csv
from optbase.compare.report.summary import Summary
from optbase.compare.results import Results
from optbase.compare.store import explaining_errors


def write_report(results: Results, folder: str | Path) -> str:
    """Write results.csv, summary.tex, the plots and report.html.

    Returns why there are no plots, or "" if there are.
    """
    folder = Path(folder)
    with explaining_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        for stale in ("cactus", "scatter-[1-9]", "scatter-[1-9][0-9]"):
            for path in (*folder.glob(f"{stale}.svg"), *folder.glob(f"{stale}.pdf")):
                path.unlink(missing_ok=True)
    with text_file(folder / "results.csv") as file:
        write_csv(results, file)
    with text_file(folder / "summary.tex") as file:
        file.write(Summary(results).table().latex())
    try:
        require_matplotlib()
    except CompareError as error:
        plots, no_plots = [], f"No plots: {error}, then `optbase report` on the results' folder."
    else:
        plots, no_plots = draw_comparison(results, folder), ""
    with text_file(folder / "report.html") as file:
        file.writelines(page(results, plots, no_plots))
    return no_plots
