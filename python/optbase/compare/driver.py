"""Plan a comparison, run what the store lacks, and store each run as it arrives."""

import os
import queue
import shlex
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path

from optbase.compare.bases import SHUFFLES, base_configs
from optbase.compare.certify import CHECKER
from optbase.compare.configs import BUILT_IN, Config
from optbase.compare.errors import CompareError
from optbase.compare.hashing import hash_files
from optbase.compare.instances import find_instances, read_answers
from optbase.compare.pools import ClusterPool, LocalPool, Pending, Pool
from optbase.compare.probes import check_flags, writes_proofs
from optbase.compare.process import require_linux
from optbase.compare.progress import Progress
from optbase.compare.results import Results
from optbase.compare.settings import Settings
from optbase.compare.store import Store, open_store
from optbase.compare.task import Task
from optbase.compare.text import printable

_NAMED_FILES = 5


def compare(
    paths: Iterable[str | Path],
    configs: Mapping[str, str] | Sequence[Config] | None = None,
    *,
    out: str | Path | None = None,
    timeout: float = 60,
    memory: int | None = None,
    jobs: int = 1,
    answers: str | Path | None = None,
    plain: bool = False,
    solve: bool = True,
    sizes: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
    certify: bool = False,
    cpu_time: bool = False,
    bases: bool = False,
    cost: str | None = None,
    shuffles: int | None = None,
) -> Results:
    """Run each configuration on each instance, but for the runs that `out` already holds.

    `configs` maps names to flags for minisatp+ or to whole commands. The other arguments are the
    options of `optbase compare`; docs/comparing.md describes them.
    """
    if not scheduler:
        require_linux()
    settings = Settings(float(timeout), memory, plain, solve, sizes, cpu_time)
    if bases:
        if configs or certify or not (solve and sizes):
            raise CompareError(
                "--bases sets what runs: it takes no --config, --config-file, --certify, "
                "--no-sizes or --sizes-only"
            )
        if shuffles is not None and shuffles < 1:
            raise CompareError(f"the number of shuffles must be at least 1, not {shuffles}")
        configs = base_configs(cost)
        settings = replace(settings, plain=True, shuffles=shuffles or SHUFFLES)
    elif cost is not None or shuffles is not None:
        raise CompareError("--cost and --shuffles need --bases; a --config takes --cost as a flag")
    chosen = _checked_configs(configs, settings, certify)
    skipped: list[str] = []
    instances = find_instances([paths] if isinstance(paths, str | Path) else paths, skipped)
    known = read_answers(Path(answers)) if answers else {}
    if answers and not any(os.path.realpath(instance.path) in known for instance in instances):
        raise CompareError(
            f"{answers}: has an answer for none of the instances (its paths start from its folder)"
        )
    hashes = [hash_files(config.files) for config in chosen]
    orders = range(1, settings.shuffles + 1) or [0]

    def tasks() -> Iterator[Task]:
        for instance, shuffle in product(instances, orders):
            for config, solver_hash in zip(chosen, hashes, strict=True):
                yield Task(replace(instance, shuffle=shuffle), config, solver_hash, settings)

    with ExitStack() as stack:
        pool: Pool = ClusterPool(scheduler) if scheduler else LocalPool(jobs)
        stack.callback(pool.close)
        folder = Path(out or stack.enter_context(tempfile.TemporaryDirectory(prefix="optbase-")))
        shown = stack.enter_context(closing(Progress(enabled=progress)))
        if skipped:
            names = ", ".join(printable(os.path.basename(each)) for each in skipped[:_NAMED_FILES])
            more = f" and {len(skipped) - _NAMED_FILES} more" * (len(skipped) > _NAMED_FILES)
            shown.say(f"skipped, since no instance is named so: {names}{more}")
        store = stack.enter_context(
            open_store(folder, lambda: shown.say(f"waiting for the other driver in {folder}"))
        )
        store.plan(
            asdict(settings),
            {config.name: shlex.join(config.command) for config in chosen},
            (
                (task.instance.name, task.key, known.get(os.path.realpath(task.instance.path)))
                for task in tasks()
            ),
        )
        shown.start(store.count_missing(), len(instances) * len(orders) * len(chosen))
        _run_missing(tasks(), pool, store, shown)
        return Results(folder)


def _checked_configs(
    configs: Mapping[str, str] | Sequence[Config] | None, settings: Settings, certify: bool
) -> Sequence[Config]:
    configs = configs or BUILT_IN
    if isinstance(configs, Mapping):
        configs = [Config.parse(name, text) for name, text in configs.items()]
    if certify and not settings.solve:
        raise CompareError("--certify checks answers, and --sizes-only asks for none")
    if certify:  # Those that can write no proof run as they are.
        configs = [replace(c, checker=CHECKER) if writes_proofs(c) else c for c in configs]
    names = [config.name for config in configs]
    for config in configs:
        if names.count(config.name) > 1:
            raise CompareError(f"two configurations are called {config.name}")
        if config.is_minisat_plus:
            check_flags(config)
        elif not settings.solve:
            raise CompareError(f"configuration {config.name}: only MiniSat+ can export a CNF")
    if certify and not any(config.checker for config in configs):
        raise CompareError("--certify needs a configuration of minisatp+ that allows --proof")
    return configs


def _run_missing(tasks: Iterator[Task], pool: Pool, store: Store, shown: Progress) -> None:
    finished: queue.SimpleQueue[Pending] = queue.SimpleQueue()
    running: set[str] = set()

    def store_next() -> None:
        key, run, log = pool.result(finished.get())
        store.add(key, run, log)
        running.remove(key)
        shown.advance(run)

    try:
        for task in tasks:
            while len(running) >= pool.capacity or not finished.empty():
                store_next()
            if store.failure:
                break
            if (key := task.key) not in running and key not in store:
                running.add(key)
                pool.submit(task).add_done_callback(finished.put)
        while running and not store.failure:
            store_next()
    finally:
        while not finished.empty():
            store_next()
    if store.failure:
        raise store.failure
