import pytest

from opb.accounts import describe


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Give each content to the reader as a file, and return the accounts."""
    monkeypatch.chdir(tmp_path)

    def accounts(*contents):
        paths = [f"{number}.opb" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            (tmp_path / path).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(map(describe, paths))

    return accounts
