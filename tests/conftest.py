"""Fixtures that the whole suite shares."""

import os
import shutil
import signal
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def keyboard_interrupt():
    """A shell starts a background job with SIGINT ignored, and CP-SAT leaves it at the default."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def binaries():
    """The folder that holds minisatp+, minisat+-stock and optbase."""
    folder = ROOT / "build" / "bin"
    assert (folder / "minisatp+").exists(), "run `make minisatp-patched` first"
    return folder


@pytest.fixture(scope="session")
def corpus():
    """The folder of public instances, which is not part of the repository."""
    folder = Path(os.environ.get("CORPUS", ROOT.parent / "shared" / "corpus"))
    if not (folder / "index.tsv").exists():
        pytest.skip("no corpus: set CORPUS to a folder with index.tsv")
    return folder


@pytest.fixture(scope="session")
def uncompiled(tmp_path_factory):
    """The environment for a Python that imports the package's sources, and the tests' modules."""
    folder = tmp_path_factory.mktemp("source")
    skipped = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(ROOT / "python" / "optbase", folder / "optbase", ignore=skipped)
    return {**os.environ, "PYTHONPATH": f"{folder}:{ROOT / 'tests'}"}


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium, through Playwright: the one that CHROMIUM names, or the one on PATH."""
    playwright = pytest.importorskip("playwright.sync_api")
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("no browser: install chromium, or set CHROMIUM to its path")
    loopback_only = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=program, args=[loopback_only])
        yield chromium
        chromium.close()
