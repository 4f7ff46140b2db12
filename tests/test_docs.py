import doctest
import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

CONSOLE = re.compile(r"```console\n(.*?)```", re.DOTALL)
PROGRESS = re.compile(r"^\[\d+/\d+\] .*$", re.MULTILINE)
# A server does not return, and the project does not install a stand-alone SAT solver.
NOT_RUN = re.compile(r"^\$ (optbase serve|cadical)", re.MULTILINE)


@pytest.fixture(autouse=True)
def checkout(tmp_path, monkeypatch):
    """A folder that looks like the repository and takes whatever an example writes."""
    for folder in ("build", "examples", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if ">>> " in page.read_text()], ids=lambda page: page.name
)
def test_python_examples_print_what_the_page_shows(page):
    text = re.sub(r"(?m)^ *```.*$", "", page.read_text())  # or a fence would count as output
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    result = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(examples)
    assert result.attempted > 0
    assert result.failed == 0


def words_without_times(text):
    return re.sub(r"<?\d+\.\d+", "TIME", text).split()


@pytest.mark.parametrize(
    "block",
    [
        pytest.param(block, id=page.name)
        for page in PAGES
        for block in CONSOLE.findall(page.read_text())
        if not NOT_RUN.search(block)
    ],
)
def test_commands_print_what_the_page_shows(block, binaries):
    environment = {**os.environ, "PATH": f"{binaries}:{os.environ['PATH']}"}
    examples = re.split(r"(?m)^\$ ", block)[1:]
    assert examples
    for command, _, shown in (example.partition("\n") for example in examples):
        done = subprocess.run(
            ["sh", "-c", command], capture_output=True, text=True, env=environment, timeout=120
        )
        printed = done.stdout + PROGRESS.sub("", done.stderr)
        assert words_without_times(printed) == words_without_times(shown)
