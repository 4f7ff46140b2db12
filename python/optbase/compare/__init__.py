"""Run solvers side by side under limits, check their answers, and report (docs/comparing.md)."""

from optbase.compare.driver import compare
from optbase.compare.errors import CompareError
from optbase.compare.report import write_report
from optbase.compare.results import Results
from optbase.compare.runs import Run, Status

__all__ = ["CompareError", "Results", "Run", "Status", "compare", "write_report"]
