"""Mock solvers, which are shell scripts, and ways to run the driver on them."""

import csv
import shlex
import subprocess
import sys
import time
from dataclasses import asdict
from pathlib import Path

import pytest
from click.testing import CliRunner

from optbase.cli import main
from optbase.compare import Results
from optbase.compare.settings import Settings
from optbase.compare.store import open_store

# The models are {x1} of value 2, {x2} of value 3 and {x1, x2} of value 5.
COVER = "* #variable= 2 #constraint= 1\nmin: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"


class Bench:
    """A folder with instances, mock solvers and results."""

    RIGHT = "echo 's OPTIMUM FOUND'; echo 'v x1 -x2'"

    def __init__(self, root):
        self.root, self.out, self.folder = root, root / "out", root / "instances"
        self.folder.mkdir()
        self.children = []

    def instance(self, name="cover.opb", text=COVER):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        return path

    def instances(self, count):
        return [self.instance(f"{number:02}.opb") for number in range(count)]

    def solver(self, body=RIGHT, name="solver"):
        """Its command. Each call leaves its process id and its instance in the file `calls`."""
        path = self.root / name
        folder = shlex.quote(str(self.root))
        path.write_text(f'#!/bin/sh\ncd {folder}\necho "$$ $1" >> calls\n{body}\n')
        path.chmod(0o755)
        return shlex.quote(str(path))

    def lines(self, name):
        path = self.root / name
        return path.read_text().splitlines() if path.exists() else []

    def calls(self):
        return [Path(line.split(" ", 1)[1]).name for line in self.lines("calls")]

    def alive(self, name="calls"):
        """The processes listed in a file that still run."""
        running = []
        for pid in (line.split()[0] for line in self.lines(name)):
            try:
                if Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z":
                    running.append(pid)
            except OSError:
                continue
        return running

    def rows(self):
        with open(self.out / "results.csv", newline="") as file:
            return list(csv.DictReader(file))

    def invoke(self, *arguments):
        return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)

    def compare(self, *arguments):
        return self.invoke("compare", self.folder, "--out", self.out, *arguments)

    def spawn(self, *command, **options):
        child = subprocess.Popen(list(map(str, command)), text=True, **options)
        self.children.append(child)
        return child

    def start(self, *arguments, prelude=""):
        """`optbase compare` in a process of its own, as if matplotlib were not installed."""
        code = "import sys; sys.modules['matplotlib'] = None; from optbase.cli import main; main()"
        command = [sys.executable, "-c", prelude + code, "compare", self.folder, "--out", self.out]
        return self.spawn(*command, *arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    @staticmethod
    def wait_until(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.01)


@pytest.fixture
def bench(tmp_path, monkeypatch):
    root = tmp_path / "a bench"  # so that an unquoted path fails everywhere
    (root / "scratch").mkdir(parents=True)
    monkeypatch.setenv("TMPDIR", str(root / "scratch"))
    bench = Bench(root)
    yield bench
    for child in bench.children:
        child.kill()
        child.communicate()


@pytest.fixture(scope="session")
def stored():
    """Makes results of given runs, under a limit of 10 s."""

    def results(folder, runs, **settings):
        keys = [f"{number:064}"[::-1] for number in range(len(runs))]
        with open_store(folder, on_wait=pytest.fail) as store:
            plan = [(run.instance, key, None) for key, run in zip(keys, runs, strict=True)]
            configs = {run.config: "solver" for run in runs}
            store.plan(asdict(Settings(10, **settings)), configs, plan)
            for key, run in zip(keys, runs, strict=True):
                store.add(key, run, b"c a log\n")
        return Results(folder)

    return results


@pytest.fixture
def no_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
