"""Cactus and scatter plots, through matplotlib."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optbase.compare.errors import CompareError, import_extra
from optbase.compare.report.contrasts import RIVALS, TITLES, Contrast, contrasts
from optbase.compare.report.files import replacing
from optbase.compare.report.summary import VIRTUAL_BEST, fastest
from optbase.compare.results import Results
from optbase.compare.runs import Status

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours stay apart for colour-blind readers; the markers do in grey print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>P"
_STYLE = {
    "text.parse_math": False,  # a $ in a name is text
    "svg.hashsalt": "optbase",
    "pdf.fonttype": 42,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.alpha": 0.25,
}
_MOST_VECTOR_POINTS = 2000


def missing_matplotlib() -> str:
    """What to tell the user if plots cannot be drawn; "" if they can."""
    try:
        import_extra("matplotlib", "plots", "drawing them")
    except CompareError as error:
        return f"No plots, since {error} and repeat the command."
    return ""


@contextmanager
def figure(stem: Path, panels: int = 1, size: tuple[float, float] = (6, 4)) -> Iterator[list[Axes]]:
    """Yield the axes of a figure, which is then saved as `stem`.svg and `stem`.pdf."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type, unused-ignore]
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        drawing = Figure(figsize=(size[0] * panels, size[1]), layout="constrained")
        yield list(drawing.subplots(1, panels, squeeze=False)[0])
        for suffix, undated in ((".svg", "Date"), (".pdf", "CreationDate")):
            with replacing(stem.with_name(stem.name + suffix)) as draft:
                drawing.savefig(draft, metadata={undated: None}, dpi=200)


def _log_scale(axes: Axes, *which: str) -> None:
    """With ticks as plain numbers, which need no mathematics typeset."""
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    for name in which:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        low, high = axis.get_view_interval()
        if high < 100 * low:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(FuncFormatter(lambda v, _: f"{v:,.0f}" if v >= 1 else f"{v:g}"))
        axis.set_minor_formatter(NullFormatter())


def lines(
    axes: Axes, series: Mapping[str, Sequence[tuple[float, float]]], x_label: str, y_label: str
) -> None:
    """A line for each name, over whole numbers, with a logarithmic y axis."""
    from matplotlib.ticker import MaxNLocator

    handles = []
    for (name, points), colour, marker in zip(series.items(), cycle(_COLOURS), cycle(_MARKERS)):
        style: dict[str, Any] = {"color": colour, "marker": marker, "markerfacecolor": "none"}
        if name == VIRTUAL_BEST:
            style = {"color": "#666666", "linestyle": "--"}
        xs, ys = [x for x, _ in points], [max(y, 1e-6) for _, y in points]
        every = max(1, len(points) // 60)
        handles += axes.plot(xs, ys, linewidth=1.1, markersize=4, markevery=every, **style)
    if any(series.values()):
        _log_scale(axes, "y")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.legend(handles, list(series), frameon=False)


def cactus(axes: Axes, series: Mapping[str, Sequence[float]], x_label: str, y_label: str) -> None:
    """How many instances (x) each stay within an amount (y)."""
    ranked = {name: list(enumerate(sorted(values), 1)) for name, values in series.items()}
    lines(axes, ranked, x_label, y_label)


def scatter(
    axes: Axes,
    points: Sequence[tuple[float, float]],
    x_label: str,
    y_label: str,
    limit: float | None = None,
) -> None:
    """Two configurations on the same logarithmic scale, with any limit as a dotted line."""
    floor = 1 if limit is None else 1e-4
    xs, ys = [max(x, floor) for x, _ in points], [max(y, floor) for _, y in points]
    low = min(xs + ys, default=floor) / 1.5
    high = max([*xs, *ys, limit or floor]) * 1.5
    many = len(points) > _MOST_VECTOR_POINTS
    axes.plot([low, high], [low, high], color="#999999", linewidth=0.8)
    axes.scatter(xs, ys, s=16, color=_COLOURS[0], alpha=0.6, linewidths=0, rasterized=many)
    if limit is not None:
        axes.plot([low, limit, limit], [limit, limit, low], ":", color="#666666", linewidth=0.8)
    axes.set(xlim=(low, high), ylim=(low, high), xlabel=x_label, ylabel=y_label, box_aspect=1)
    _log_scale(axes, "x", "y")


def gains(axes: Axes, series: Mapping[str, Sequence[tuple[float, float]]]) -> None:
    """Factors by which cost (x) and time (y) fall, around the lines of no change."""
    for (name, points), colour, marker in zip(series.items(), _COLOURS, _MARKERS, strict=False):
        xs, ys = [x for x, _ in points], [y for _, y in points]
        axes.scatter(xs, ys, s=20, color=colour, marker=marker, alpha=0.7, linewidths=0, label=name)
    axes.axhline(1, color="#999999", linewidth=0.8)
    axes.axvline(1, color="#999999", linewidth=0.8)
    everything = [point for points in series.values() for point in points]
    reach = 1.2 * max([2, *(max(y, 1 / y) for _, y in everything)])
    axes.set(ylim=(1 / reach, reach), xlabel="gain in cost", ylabel="gain in solving time")
    _log_scale(axes, "y")
    axes.legend(frameon=False)


def _draw_gains(found: Sequence[Contrast], set_up: str, folder: Path) -> tuple[Path, str]:
    series = {
        f"over {RIVALS[contrast.rival]}": [
            (1 / each.cost, 1 / each.time) for each in contrast.effects if each.cost and each.time
        ]
        for contrast in found
        if contrast.set_up == set_up
    }
    with figure(folder / f"gain-{set_up}", size=(4, 4)) as (axes,):
        gains(axes, series)
    return folder / f"gain-{set_up}.svg", (
        f"What hashB&B gains in {TITLES[set_up]}, on each instance whose bases differ. A gain is "
        "the other's figure over hashB&B's: to the right its bases are cheaper, above it is faster."
    )


def draw_comparison(results: Results, folder: Path) -> list[tuple[Path, str]]:
    """The cactus, and the gains from bases or else each configuration against the first.

    Returns each SVG with its caption.
    """
    limit, unit = results.settings.timeout, results.settings.unit
    first, *others = results.configs
    times: dict[str, list[float]] = {name: [] for name in results.configs}
    best: list[float] = []
    pairs: dict[str, list[tuple[float, float]]] = {name: [] for name in others}
    for runs in results.complete():
        seconds = {name: run.time if run.solved else math.inf for name, run in runs.items()}
        refusing = {name for name, run in runs.items() if run.status is Status.REFUSED}
        for name in others:
            if refusing.isdisjoint((first, name)):
                pairs[name].append((min(seconds[first], limit), min(seconds[name], limit)))
        if not refusing and (winner := fastest(runs.values())):
            best.append(winner.time)
            for name in (name for name, run in runs.items() if run.solved):
                times[name].append(seconds[name])

    done = "solved" if results.settings.solve else "encoded"
    counted = "shuffles" if results.settings.shuffles else "instances"
    with figure(folder / "cactus") as (axes,):
        cactus(axes, times | ({VIRTUAL_BEST: best} if others else {}), f"{counted} {done}", unit)
    caption = f"Cactus: how many {counted} are each {done} within a time, of those that all read."
    drawn = [(folder / "cactus.svg", caption)]
    if found := contrasts(results):
        return [*(_draw_gains(found, set_up, folder) for set_up in TITLES), *drawn]
    for number, name in enumerate(others, 1):
        with figure(folder / f"scatter-{number}", size=(4, 4)) as (axes,):
            scatter(axes, pairs[name], f"{first}, {unit}", f"{name}, {unit}", limit)
        caption = (
            f"Below the diagonal {name} is faster than {first}. "
            "Failures lie on the dotted line; refusals are left out."
        )
        drawn.append((folder / f"scatter-{number}.svg", caption))
    return drawn
