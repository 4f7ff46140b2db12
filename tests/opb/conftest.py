import pytest

from opb.readers import build_driver, describe, describe_in_cpp


@pytest.fixture(scope="session")
def driver(tmp_path_factory):
    return build_driver(tmp_path_factory.mktemp("driver"))


@pytest.fixture
def read_both(driver, tmp_path, monkeypatch):
    """Give each content to both readers as a file, and return the account that they agree on."""
    monkeypatch.chdir(tmp_path)

    def read(*contents):
        paths = [f"{number}.opb" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            (tmp_path / path).write_bytes(content.encode() if isinstance(content, str) else content)
        accounts = describe_in_cpp(driver, paths)
        for path, content, account in zip(paths, contents, accounts, strict=True):
            assert describe(path) == account, content[:2000]
        return accounts

    return read
