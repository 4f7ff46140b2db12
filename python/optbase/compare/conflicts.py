"""Check the runs on one instance against one another and against its known answer.

A checked model is proof, so it decides who is wrong. A claim that there is no model, or no better
one, cannot be checked, and stands unless a model or the known answer contradicts it.
"""

from collections.abc import Sequence

from optbase.compare.runs import PROOF_REFUSED, Run, Status
from optbase.compare.text import show_value
from optbase.opb.decimals import Number
from optbase.opb.integers import parse_integer


def flag_conflicts(runs: Sequence[Run], known: str | None) -> None:
    """Set `conflict` on each run that disagrees, and make it WRONG if the fault is its own."""
    witnesses = [run for run in runs if run.model_checked]
    for run in runs:
        if cause := _refutation(run, witnesses) or _against_known(run, known):
            run.status = Status.WRONG
            run.conflict = run.detail = cause
        elif run.status is Status.WRONG:
            run.conflict = run.detail
        elif run.model_checked and (known == "UNSAT" or _better(run, _whole(run), _value(known))):
            run.conflict = f"{_model(run)} passes the check, so the known answer {known} is wrong"
        elif run.proof == PROOF_REFUSED:
            run.conflict = f"its proof is refused: {run.proof_detail}"


def _refutation(run: Run, witnesses: Sequence[Run]) -> str | None:
    for other in witnesses:
        improves = run.status is Status.OPTIMUM and _better(run, other.objective, run.objective)
        if run.status is Status.UNSAT or improves:
            return f"claims {_claim(run)}, but {other.config} found {_model(other)}"
    return None


def _against_known(run: Run, known: str | None) -> str | None:
    denies_a_model = run.status is Status.UNSAT and known not in (None, "UNSAT")
    if denies_a_model or (
        run.status is Status.OPTIMUM and _better(run, _value(known), _whole(run))
    ):
        return f"claims {_claim(run)}, but the known answer is {known}"
    return None


def _better(run: Run, first: Number | None, second: Number | None) -> bool:
    if first is None or second is None:
        return False
    return first > second if run.maximise else first < second


def _value(known: str | None) -> int | None:
    return None if known is None or known in ("SAT", "UNSAT") else parse_integer(known.encode())


def _whole(run: Run) -> int | None:
    """A known optimum is whole, and may have been rounded."""
    return None if run.objective is None else round(run.objective)


def _claim(run: Run) -> str:
    return "UNSAT" if run.objective is None else f"the optimum {show_value(run.objective)}"


def _model(run: Run) -> str:
    return "a model" if run.objective is None else f"a model of value {show_value(run.objective)}"
