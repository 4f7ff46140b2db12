"""The instances on which an optimal base is not the binary one."""

from dataclasses import replace

from optbase.compare.errors import CompareError
from optbase.compare.experiments.solving import BASES
from optbase.compare.experiments.study import Study
from optbase.compare.instances import Instance
from optbase.compare.progress import Progress
from optbase.compare.runs import Run, Status
from optbase.compare.store import explaining_errors
from optbase.compare.text import plural


def differing(study: Study) -> list[Instance]:
    """Those for which experiment 1's two configurations print different bases."""
    folder = study.out / "differing"  # of its own, since a folder reports its latest comparison
    configs = {name: f"--classic --bases-only {BASES[name]}" for name in ("binary", "num_comp")}
    paths = [instance.path for instance in study.instances]
    results = replace(study, out=folder).run(paths, configs, sizes=False)

    def bases(run: Run) -> list[bytes] | None:
        if run.status not in (Status.UNKNOWN, Status.UNSAT):
            return None
        with explaining_errors(folder):
            lines = (folder / run.log).read_bytes().splitlines()
        return [line for line in lines if line.startswith(b"c base ")]

    chosen, unknown = [], 0
    for instance, runs in zip(study.instances, results.complete(), strict=True):
        binary, optimal = map(bases, runs.values())
        if binary is None or optimal is None:
            unknown += 1
        elif binary != optimal:
            chosen.append(instance)
    found = f"the bases differ on {len(chosen):,} of {plural(len(paths), 'instance')}"
    if unknown:
        found += f"; on {unknown:,} a run failed or passed a limit before it printed them"
    if not chosen:
        raise CompareError(f"--differing: {found}")
    Progress(enabled=study.progress).say(found)
    return chosen
