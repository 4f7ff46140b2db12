"""Single runs of MiniSat+ on a problem made for the purpose."""

import tempfile
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from optbase.compare.configs import PATCHED, Config
from optbase.compare.errors import CompareError
from optbase.compare.process import Finished, Launcher
from optbase.compare.settings import Settings
from optbase.compare.store import explaining_errors
from optbase.compare.verdict import diagnose, read_stats
from optbase.opb.integers import format_integer

STOCK_SEARCH = "--classic --base=stock --bases-only"
_PROBE = "probe.opb"


def _run_on(text: str, config: Config, timeout: float, proves: bool = False) -> Finished:
    with (
        explaining_errors(Path(tempfile.gettempdir())),
        tempfile.TemporaryDirectory(prefix="optbase-") as folder,
        closing(Launcher()) as launcher,
    ):
        path = Path(folder, _PROBE)
        path.write_text(text)
        proof = str(path.with_suffix(".pbp")) if proves else None
        return launcher.run(config.command_for(str(path), proof), Settings(timeout))


def check_flags(config: Config) -> None:
    """Report a mistyped flag at once, and not as a crash on every instance."""
    finished = _run_on("+1 x1 >= 1 ;\n", config, timeout=10, proves=bool(config.checker))
    if finished.exit_code == 1:
        message = finished.stderr.decode(errors="replace").strip()
        raise CompareError(f"configuration {config.name}: {message}")


def writes_proofs(config: Config) -> bool:
    """Whether it is minisatp+, of a build and with flags that allow --proof."""
    is_ours = Path(config.command[0]).name == PATCHED
    return is_ours and _run_on("+1 x1 >= 1 ;\n", config, timeout=10, proves=True).exit_code != 1


def objective_only(coefficients: Iterable[int]) -> str:
    terms = (f"{format_integer(c, signed=True)} x{i}" for i, c in enumerate(coefficients, 1))
    return f"min: {' '.join(terms)} ;\n"


def stock_search(
    coefficients: Iterable[int], timeout: float
) -> tuple[tuple[int, ...], float] | None:
    """The base that stock's C++ search finds and the seconds it takes; None after `timeout`."""
    finished = _run_on(objective_only(coefficients), Config.parse("M17", STOCK_SEARCH), timeout)
    if finished.stopped_by == "time":
        return None
    lines = (line.split() for line in finished.stdout.decode().replace(",", " ").splitlines())
    bases = [words[2:] for words in lines if words[:2] == ["c", "base"]]
    if finished.exit_code or not bases:
        raise CompareError(f"stock's search failed: {diagnose(finished, _PROBE)[1]}")
    return tuple(map(int, bases[0])), read_stats(finished.stdout)["base_seconds"]
