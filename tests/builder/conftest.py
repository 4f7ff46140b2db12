import pytest


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty project as the working directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def made(capsys):
    """Returns the names of the files that were made since it was last called."""
    return lambda: [line.split("/")[-1] for line in capsys.readouterr().out.splitlines()]
