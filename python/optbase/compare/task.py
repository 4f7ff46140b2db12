"""One configuration on one instance: prepare, run, judge and measure. This is what workers do."""

import os
import platform
import shlex
import tempfile
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from datetime import datetime, timezone
from functools import cache
from pathlib import Path

from optbase.compare.certify import certify, why_declined
from optbase.compare.cnf import measure_cnf
from optbase.compare.configs import STOCK, Config
from optbase.compare.errors import CompareError
from optbase.compare.hashing import hash_file, hash_files, hash_values
from optbase.compare.instances import Instance
from optbase.compare.process import Finished, Launcher
from optbase.compare.runs import EXPORT, PROOF_DECLINED, Run, Status
from optbase.compare.settings import Settings
from optbase.compare.store import explaining_errors
from optbase.compare.subject import Subject, subject_of
from optbase.compare.text import printable
from optbase.compare.verdict import diagnose, judge, limit_passed, read_stats, read_stock_stats
from optbase.opb import InputError

Outcome = tuple[str, Run, bytes]
"""A task's key, its run and its log."""

_BOUNDED = "bounded.opb"


@dataclass(frozen=True)
class Task:
    instance: Instance
    config: Config
    solver_hash: str
    settings: Settings

    @property
    def key(self) -> str:
        """Equal for two tasks only if the run of one may stand for the other."""
        instance = (os.path.basename(self.instance.path), self.instance.sha256)
        solver = (self.config.name, self.config.command, self.solver_hash)
        more: list[object] = [self.config.checker] if self.config.checker else []
        if self.instance.shuffle:
            more.append(self.instance.shuffle)
        if self.instance.may_have_decimals:  # A value that version 2 rounded would seem wrong.
            more.append("exact")
        return hash_values(instance, solver, self.settings.identity, *more)

    def execute(self, launcher: Launcher) -> Outcome:
        self._check_unchanged()
        run = Run(self.instance.name, self.config.name, machine=describe_machine())
        run.instance_hash, run.solver_hash = self.instance.sha256, self.solver_hash
        run.shuffle, run.cpu_time = self.instance.shuffle, self.settings.cpu_time
        subject = subject_of(self.instance, self.settings.plain, self.config.wants_original)
        with explaining_errors(Path(tempfile.gettempdir())):
            try:
                step = self._solve if self.settings.solve else self._encode
                log = step(run, subject, launcher)
            except InputError as error:
                run.status, run.detail = Status.REFUSED, printable(f"not run: {error}")
                log = f"{run.detail}\n".encode()
        self._check_unchanged()
        run.finished_at = datetime.now(timezone.utc).isoformat(timespec="seconds")
        return self.key, run, log

    def _check_unchanged(self) -> None:
        if hash_file(self.instance.path) != self.instance.sha256:
            changed = self.instance.path
        elif hash_files(self.config.files) != self.solver_hash:
            changed = f"the solver of configuration {self.config.name}"
        else:
            return
        raise CompareError(f"{changed} has changed since the comparison began: start it again")

    def _solve(self, run: Run, subject: Subject, launcher: Launcher) -> bytes:
        with ExitStack() as stack:
            path = self.instance.path
            if (text := subject.replacement()) is not None:
                path = os.path.join(stack.enter_context(_scratch()), subject.file_name)
                Path(path).write_bytes(text)
            checker = self.config.checker
            proof = os.path.join(stack.enter_context(_scratch()), "proof.pbp") if checker else None
            command = self.config.command_for(path, proof)
            finished = launcher.run(command, self.settings)
            if proof is not None and (cause := why_declined(finished)):
                run.proof, run.proof_detail, proof = PROOF_DECLINED, cause, None
                command = self.config.command_without_proof(path)
                finished = launcher.run(command, self.settings)
            judge(run, finished, subject, self.settings)
            log = _record(run, command, finished)
            if proof is not None:
                log += certify(run, finished, checker, (path, proof), self.settings, launcher)
        # The order of an instance changes neither its bases nor, by much, its size.
        exports = self.settings.sizes and self.config.is_minisat_plus and run.shuffle <= 1
        if exports and run.status is not Status.REFUSED:
            with suppress(InputError):
                stats = read_stats(self._export(run, subject, launcher)[1].stdout)
                run.stats |= {EXPORT + n: x for n, x in stats.items() if n.startswith("bases_")}
        return log

    def _encode(self, run: Run, subject: Subject, launcher: Launcher) -> bytes:
        command, finished = self._export(run, subject, launcher)
        if limit := limit_passed(finished, self.settings):
            run.status = limit
        elif run.clauses is not None:
            run.status = Status.ENCODED
        elif b"s UNSATISFIABLE" in finished.stdout:  # stock then writes no file
            run.status = Status.UNSAT
        else:
            run.status, run.detail = diagnose(finished, _BOUNDED)
        return _record(run, command, finished)

    def _export(self, run: Run, subject: Subject, launcher: Launcher) -> tuple[list[str], Finished]:
        """Have the solver write its CNF, and set the run's sizes from that."""
        text, flags = subject.bounded_halfway()
        if any(word.startswith("-goal=") for word in self.config.command):
            flags = []
        with _scratch() as folder:
            path, cnf = os.path.join(folder, _BOUNDED), os.path.join(folder, "bounded.cnf")
            Path(path).write_bytes(text)
            command = [*self.config.command_without_proof(path), *flags, f"-cnf={cnf}"]
            finished = launcher.run(command, self.settings)
            if not finished.stopped_by and (size := measure_cnf(cnf)):
                run.variables, run.clauses, run.literals = size
        return command, finished


def _scratch() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="optbase-")


def _record(run: Run, command: list[str], finished: Finished) -> bytes:
    """Set what the run used, and return its log."""
    run.command, run.exit_code = printable(shlex.join(command)), finished.exit_code
    run.seconds, run.cpu_seconds = finished.seconds, finished.cpu_seconds
    run.peak_bytes, run.stats = finished.peak_bytes, read_stats(finished.stdout)
    if os.path.basename(command[0]) == STOCK:
        run.stats |= read_stock_stats(finished.stdout)
    if not finished.stderr:
        return finished.stdout
    return finished.stdout + b"\nc --- standard error ---\n" + finished.stderr


@cache
def describe_machine() -> str:
    system = os.uname()
    processor = system.machine
    with suppress(OSError), open("/proc/cpuinfo") as lines:
        models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
        processor = next(models, processor)
    gibibytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{system.nodename}: {processor}, {os.cpu_count()} CPUs, {gibibytes:.0f} GiB, "
        f"{system.sysname} {system.release}, Python {platform.python_version()}"
    )
