"""What a comparison of bases shows: hashB&B against each other choice, in each set-up."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from optbase.compare.bases import SET_UPS, config_name
from optbase.compare.ratios import (
    INTERVAL_RULE,
    TIME_RULE,
    Pair,
    Ratio,
    clause_ratio,
    mean_ratio,
    search_ratio,
    time_ratio,
)
from optbase.compare.results import Results
from optbase.compare.runs import EXPORT, Run
from optbase.compare.text import plural

RIVALS = {"stock": "stock's search", "binary": "binary"}
TITLES = {"paper": "the paper's set-up", "ours": "our encoder"}


@dataclass(frozen=True)
class Effect:
    """On one instance whose bases differ: hashB&B's figures over its rival's."""

    instance: str
    cost: float | None
    search: float | None
    clauses: float | None
    time: float | None


class Contrast:
    """hashB&B against one rival, over the instances that have all their runs."""

    def __init__(self, results: Results, set_up: str, rival: str) -> None:
        self.set_up, self.rival = set_up, rival
        self.instances = self.unknown = 0
        self._differing_pairs: list[Pair] = []
        self._unknown_pairs: list[Pair] = []
        self.effects: list[Effect] = []
        self._settings = results.settings
        ours, theirs = config_name(set_up, "hashbb"), config_name(set_up, rival)
        for _, shuffles in groupby(results.complete(), lambda runs: runs[ours].instance):
            pairs = [(runs[ours], runs[theirs]) for runs in shuffles]
            if len(pairs) == results.settings.shuffles:
                self._add(pairs)

    def _add(self, pairs: list[Pair]) -> None:
        self.instances += 1
        checksums = [_exported(run, "bases_checksum") for run in pairs[0]]
        if None in checksums:
            self.unknown += 1
            self._unknown_pairs += pairs
        elif checksums[0] != checksums[1]:
            ours, theirs = (_exported(run, "bases_cost") for run in pairs[0])
            effect = Effect(
                pairs[0][0].instance,
                ours / theirs if ours and theirs else None,
                search_ratio(pairs) if self.rival == "stock" else None,
                clause_ratio(pairs),
                time_ratio(pairs, self._settings.timeout),
            )
            self.effects.append(effect)
            self._differing_pairs += pairs

    def sentences(self) -> list[str]:
        """A finding, and then its details."""
        effects, rival = self.effects, RIVALS[self.rival]
        finding = (
            f"Against {rival}, hashB&B chooses other bases on {len(effects):,} of "
            f"{plural(self.instances, 'instance')}"
        )
        apart = []
        if self.unknown:  # Often a search passed the limit, and then these differ the most.
            finding += f" (on {self.unknown:,} an export gave no CNF, so that is not known)"
            apart = [f"Where it is not known, {self._solved(self._unknown_pairs)}"]
        if apart and not effects:
            return [f"{finding}.", *apart]
        if not effects:
            return [f"{finding}, so the data shows no difference."]
        measures = {
            "search time": [effect.search for effect in effects],
            "exported clauses": [effect.clauses for effect in effects],
            "solving time": [effect.time for effect in effects],
        }
        if self.rival == "binary":  # which needs no search
            del measures["search time"]
        return [
            f"{finding}. There:",
            *(_sentence(name, mean_ratio(each), len(effects)) for name, each in measures.items()),
            self._solved(self._differing_pairs),
            *apart,
        ]

    def _solved(self, pairs: list[Pair]) -> str:
        ours, theirs = (sum(pair[side].solved for pair in pairs) for side in (0, 1))
        runs = plural(len(pairs), "run")
        return f"it solves {ours:,} of {runs}, and {RIVALS[self.rival]} solves {theirs:,}."


def _exported(run: Run, name: str) -> float | None:
    """An export that was stopped reports only the bases that it had reached."""
    return None if run.clauses is None else run.stats.get(EXPORT + name)


def _sentence(measure: str, ratio: Ratio | None, instances: int) -> str:
    if ratio is None:
        return f"no instance gives a ratio of the {measure};"
    text = f"it needs {ratio.mean:,f} times the {measure}"
    if ratio.instances < instances:
        text += f", on the {ratio.instances:,} with a ratio"
    if ratio.interval is None:
        return f"{text} (one instance, so no interval);"
    verdict = "less" if ratio.mean < 1 else "more"
    verdict = f"that is {verdict}" if ratio.shows_difference else "the data shows no difference"
    return f"{text} (95% interval {ratio.interval[0]:,f} to {ratio.interval[1]:,f}): {verdict};"


def contrasts(results: Results) -> list[Contrast]:
    """There are none unless the results are those of `compare --bases`."""
    set_ups = SET_UPS if results.settings.shuffles else ()
    return [Contrast(results, set_up, rival) for set_up in set_ups for rival in RIVALS]


def conclusion(found: list[Contrast]) -> Iterator[tuple[str, list[list[str]]]]:
    """For each set-up, a heading and the sentences on each rival."""
    for set_up, group in groupby(found, lambda contrast: contrast.set_up):
        yield f"In {TITLES[set_up]} ({SET_UPS[set_up]})", [each.sentences() for each in group]


def method(results: Results) -> str:
    return (
        f"{INTERVAL_RULE} An instance counts once, as the mean of its "
        f"{plural(results.settings.shuffles, 'shuffle')}. One instance cannot show a difference. "
        f"Solving time is the whole run, in {results.settings.unit}. {TIME_RULE}"
    )
