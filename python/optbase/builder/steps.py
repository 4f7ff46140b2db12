"""Runs the steps of a build, each only if its output is out of date.

A finished step leaves a record: its command, and a digest of each file that it read and wrote.
Contents decide, not times, so a patch that changes one file recompiles one file. The record is
written last, so an interrupted step runs again. Paths are relative to the project's root, which
is the working directory.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from optbase.builder.errors import BuildError

BUILD = Path("build")
_RECORDS = BUILD / "records"


@dataclass(frozen=True)
class Step:
    """Makes `output` by running `command`, or by calling `action`, which `command` describes."""

    output: Path
    command: Sequence[str | Path]
    inputs: Sequence[Path]
    depfile: Path | None = None  # where the command lists further inputs, as a rule for make
    action: Callable[[], None] | None = None


def run_steps(steps: Iterable[Step]) -> None:
    """Runs steps that do not depend on each other, JOBS at a time."""
    pool = ThreadPoolExecutor(_jobs())
    try:
        list(pool.map(_run, [step for step in steps if not _is_current(step)]))
    finally:
        pool.shutdown(cancel_futures=True)


def run_command(command: Sequence[str | Path], purpose: str) -> None:
    """Passes on what the command prints, in one piece."""
    words = [str(word) for word in command]
    try:
        result = subprocess.run(
            words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
    except OSError as error:
        raise BuildError(f"cannot {purpose}: {words[0]}: {error.strerror}") from error
    output = result.stdout.decode(errors="replace")
    if result.returncode:
        raise BuildError(f"cannot {purpose}:\n{shlex.join(words)}\n{output.rstrip()}")
    sys.stderr.write(output)


def _jobs() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    jobs = os.environ.get("JOBS") or str(len(affinity(0)) if affinity else os.cpu_count() or 1)
    if not jobs.isdecimal() or int(jobs) < 1:
        raise BuildError(f'JOBS: expected a positive number, found "{jobs}"')
    return int(jobs)


def _is_current(step: Step) -> bool:
    try:
        record = json.loads(_record(step).read_text())
    except (OSError, ValueError):
        return False
    return record["signature"] == _signature(step) and all(
        _digest(Path(file)) == digest for file, digest in record["files"].items()
    )


def _run(step: Step) -> None:
    print(f"making {step.output}\n", end="", flush=True)
    record = _record(step)
    record.unlink(missing_ok=True)
    for file in (record, step.output, step.depfile):
        if file:
            file.parent.mkdir(parents=True, exist_ok=True)
    # Taken first, so that a source edited while it is being compiled counts as changed.
    before = {file: _digest(file) for file in step.inputs}
    if step.action:
        step.action()
    else:
        run_command(step.command, f"make {step.output}")
    after = {file: _digest(file) for file in (step.output, *_listed_inputs(step))}
    files = {str(file): digest for file, digest in (after | before).items()}
    record.write_text(json.dumps({"signature": _signature(step), "files": files}))


def _record(step: Step) -> Path:
    return _RECORDS / f"{step.output}.json"


def _signature(step: Step) -> list[str]:
    return [str(word) for word in (*step.command, *step.inputs)]


def _listed_inputs(step: Step) -> list[Path]:
    """The project's files in the step's depfile; those of the system have absolute paths."""
    if step.depfile is None:
        return []
    rule = re.sub(r"\\\r?\n", " ", os.fsdecode(step.depfile.read_bytes())).partition(": ")[2]
    files = [Path(word.replace("\\ ", " ")) for word in re.findall(r"(?:\\ |\S)+", rule)]
    return [file for file in files if not file.is_absolute()]


def _digest(path: Path) -> str | None:
    if path.is_dir():
        return "folder"
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.exists() else None
