"""Every place is a file or a loopback server here, asked by the real requests, pip and apt-get."""

import gzip
import hashlib
import io
import os
import shutil
import tarfile
from dataclasses import replace
from pathlib import Path

import pytest

from optbase.builder.errors import BuildError
from optbase.builder.fetch import fetch
from optbase.builder.pins import Pin, read_pin
from optbase.builder.places import url
from optbase.builder.places.apt import source_entries

RELEASE, OTHER = b"the pinned release", b"another release"
PIN = Pin("toy", "Toy", "1.0", "MIT", "toy.tar.gz", hashlib.sha256(RELEASE).hexdigest(), [])
APT = {"kind": "apt", "package": "toy", "debian_suite": "old"}
BACKEND = """
import pathlib, shutil
def prepare_metadata_for_build_wheel(folder, config_settings=None):
    pathlib.Path(folder, "carrier.dist-info").mkdir()
    shutil.copy("PKG-INFO", f"{folder}/carrier.dist-info/METADATA")
    return "carrier.dist-info"
"""

needs_apt = pytest.mark.skipif(not shutil.which("apt-get"), reason="this machine has no apt-get")


def pin_with(*places):
    return replace(PIN, places=places)


def address(server, name="toy.tar.gz"):
    return {"kind": "url", "url": f"{server.url}/{name}"}


def inside(requirement):
    return {"kind": "pip", "requirement": requirement, "member": "solvers/toy.tar.gz"}


def write(file, content):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


def tried(*arguments):
    with pytest.raises(BuildError, match=r"cannot fetch Toy 1\.0") as failure:
        fetch(*arguments)
    return [line.strip() for line in str(failure.value).splitlines()[1:-1]]


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(url, "FIRST_PAUSE_SECONDS", 0)


@pytest.fixture
def publish(server, monkeypatch):
    """Makes the server pip's only index. Adds a release of `carrier` with the given solvers."""
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_CACHE_DIR", "1")
    monkeypatch.setenv("PIP_INDEX_URL", f"{server.url}/simple")

    def publish(version, solvers):
        system = 'requires = []\nbuild-backend = "backend"\nbackend-path = ["."]'
        files = {
            "PKG-INFO": f"Metadata-Version: 2.1\nName: carrier\nVersion: {version}\n".encode(),
            "pyproject.toml": f"[build-system]\n{system}\n".encode(),
            "backend.py": BACKEND.encode(),
            **{f"solvers/{name}": content for name, content in solvers.items()},
        }
        folder = server.root / "simple/carrier"
        folder.mkdir(parents=True, exist_ok=True)
        with tarfile.open(folder / f"carrier-{version}.tar.gz", "w:gz") as archive:
            for name, content in files.items():
                entry = tarfile.TarInfo(f"carrier-{version}/{name}")
                entry.size = len(content)
                archive.addfile(entry, io.BytesIO(content))

    return publish


@pytest.fixture
def mirror(server, tmp_path, monkeypatch):
    """Makes a folder of the server apt's only source. Adds `toy` to a component of a suite."""
    root = tmp_path / "machine"
    (root / "etc/apt/sources.list.d").mkdir(parents=True)
    write(root / "status", b"")
    write(root / "apt.conf", f'Dir "{root}";\nDir::State::status "{root}/status";\n'.encode())
    monkeypatch.setenv("APT_CONFIG", str(root / "apt.conf"))

    def mirror(distribution, own_suite, releases):
        line = f"deb {server.url}/{distribution} {own_suite} main\n"
        write(root / "etc/apt/sources.list", line.encode())
        for (suite, component), content in releases.items():
            folder, pool = server.root / distribution, f"pool/{suite}/{component}"
            write(folder / pool / "toy_1.0.orig.tar.gz", content)
            index = (
                f"Package: toy\nBinary: toy\nVersion: 1.0-1\nArchitecture: any\nDirectory: {pool}\n"
                f"Checksums-Sha256:\n {hashlib.sha256(content).hexdigest()} {len(content)} "
                "toy_1.0.orig.tar.gz\n"
            )
            sources = folder / "dists" / suite / component / "source/Sources.gz"
            write(sources, gzip.compress(index.encode()))
            if not (main := folder / "dists" / suite / "main/source/Sources.gz").exists():
                write(main, gzip.compress(b""))

    return mirror


def test_given_file_comes_first_and_is_cached(tmp_path, server):
    write(tmp_path / "given", RELEASE)
    server.replies = [RELEASE]
    fetch(pin_with(address(server)), tmp_path, {"TOY_TARBALL": str(tmp_path / "given")})
    assert fetch(pin_with(address(server)), tmp_path, {}).read_bytes() == RELEASE
    assert server.replies == [RELEASE]


def test_wrong_or_missing_given_file_is_refused_even_with_a_good_cache(tmp_path):
    write(tmp_path / PIN.tarball, RELEASE)
    given = tmp_path / "given"
    settings = {"TOY_TARBALL": str(given)}
    assert tried(PIN, tmp_path, settings) == [f"{given}: No such file or directory"]
    write(given, OTHER)
    assert tried(PIN, tmp_path, settings) == [
        f"{given}: another file, whose sha256 is {hashlib.sha256(OTHER).hexdigest()}"
    ]


def test_given_address_replaces_the_pinned_places(tmp_path, server):
    write(server.root / "toy.tar.gz", RELEASE)
    _, failure = tried(pin_with(address(server)), tmp_path, {"TOY_URL": "nowhere"})
    assert failure.startswith("nowhere: Invalid URL")
    assert fetch(PIN, tmp_path, {"TOY_URL": address(server)["url"]}).read_bytes() == RELEASE


def test_damaged_cache_is_replaced(tmp_path, server):
    write(tmp_path / PIN.tarball, RELEASE[:5])
    server.replies = [RELEASE]
    assert fetch(pin_with(address(server)), tmp_path, {}).read_bytes() == RELEASE


def test_download_outlasts_an_error_a_broken_body_and_silence(tmp_path, server, monkeypatch):
    monkeypatch.setattr(url, "TIMEOUT_SECONDS", 2)
    server.replies = [503, "part", "silence", RELEASE]
    assert fetch(pin_with(address(server)), tmp_path, {}).read_bytes() == RELEASE


@pytest.mark.parametrize(("status", "attempts"), [(404, 1), (503, url.ATTEMPTS)])
def test_only_passing_failures_are_retried(tmp_path, server, status, attempts):
    server.replies = [status] * 10
    assert f"toy.tar.gz: {status}" in tried(pin_with(address(server)), tmp_path, {})[-1]
    assert len(server.replies) == 10 - attempts


def test_without_apt_the_first_place_with_the_pinned_file_wins(tmp_path, server, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    server.replies = [404, b"<html>sign in</html>", RELEASE, OTHER]
    assert fetch(pin_with(APT, *4 * [address(server)]), tmp_path, {}).read_bytes() == RELEASE
    assert server.replies == [OTHER]


def test_failure_lists_each_place_with_its_cause(tmp_path, server, publish, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    write(server.root / "wrong", OTHER)
    publish("2", {"another.tar.gz": RELEASE})
    pin = pin_with(address(server, "absent"), address(server, "wrong"), APT, inside("carrier"))
    assert tried(pin, tmp_path, {}) == [
        f"{tmp_path / PIN.tarball}: No such file or directory",
        f"{server.url}/absent: 404 File not found",
        f"{server.url}/wrong: another file, whose sha256 is {hashlib.sha256(OTHER).hexdigest()}",
        "apt: cannot run apt-get: No such file or directory",
        "pip, solvers/toy.tar.gz in carrier: carrier-2.tar.gz does not carry it",
    ]
    assert not (tmp_path / PIN.tarball).exists()


def test_failure_names_the_file_its_hash_and_the_settings(tmp_path):
    with pytest.raises(BuildError, match=f"Put toy.tar.gz .*TOY_TARBALL.*TOY_URL.*{PIN.sha256}"):
        fetch(PIN, tmp_path, {})


def test_any_release_that_carries_the_file_will_do(tmp_path, publish):
    publish("1", {})
    publish("2.dev5", {"toy.tar.gz": RELEASE})
    withdrawn = inside("carrier==2.dev4")
    assert "No matching distribution" in tried(pin_with(withdrawn), tmp_path, {})[-1]
    assert fetch(pin_with(inside("carrier")), tmp_path, {}).read_bytes() == RELEASE


@needs_apt
@pytest.mark.parametrize(
    ("distribution", "releases"),
    [
        ("debian", {("old", "main"): RELEASE, ("new", "main"): OTHER}),
        ("debian", {("old", "main"): OTHER, ("new", "main"): RELEASE}),
        ("debian", {("new", "main"): RELEASE}),
        ("ubuntu", {("new", "universe"): RELEASE}),
        ("derivative", {("new", "main"): RELEASE}),
    ],
)
def test_apt_finds_the_release_from_another_suite_or_distribution(
    tmp_path, mirror, distribution, releases
):
    mirror(distribution, "new", releases)
    assert fetch(pin_with(APT), tmp_path, {}).read_bytes() == RELEASE


@needs_apt
def test_failure_lists_each_apt_source(tmp_path, server, mirror):
    mirror("debian", "new", {("new", "main"): OTHER})
    _, old, new = tried(pin_with(APT), tmp_path, {})
    assert old.startswith(f"apt, toy in {server.url}/debian/ old main: Failed to fetch")
    assert new.startswith(f"apt, toy in {server.url}/debian/ new main: another file")


def test_apt_asks_the_distributions_mirrors_first():
    targets = """\
        file:/vendor/ tools main
        file:/vendor/ tools extra
        file:/flat/ ./ $(COMPONENT)
        mirror+file:/mirrors/debian.list/ new main
        mirror+file:/mirrors/debian.list/ new contrib
    """
    assert source_entries(targets, "old") == [
        "mirror+file:/mirrors/debian.list/ old main",
        "mirror+file:/mirrors/debian.list/ new main",
        "file:/vendor/ tools extra main",
    ]


@pytest.mark.parametrize("key", ["cadical", "minisatp"])
def test_every_pinned_place_is_tried_and_one_needs_no_apt(tmp_path, monkeypatch, publish, key):
    def offline(address):
        raise BuildError("offline")

    monkeypatch.setattr(url, "_download", offline)
    monkeypatch.setenv("PATH", str(tmp_path))
    pin = read_pin(Path(__file__).resolve().parents[2] / "vendor", key)
    failures = tried(replace(pin, title="Toy", version="1.0"), tmp_path, {})
    assert len(failures) == 1 + len(pin.places)
    assert any(failure.endswith(": offline") for failure in failures)
