"""Fixtures that the whole suite shares."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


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
