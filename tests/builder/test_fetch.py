import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from optbase.builder import fetch as fetching
from optbase.builder.apt import source_entries
from optbase.builder.errors import BuildError
from optbase.builder.fetch import fetch
from optbase.builder.pins import Pin

RELEASE = b"the pinned release"
PIN = Pin("toy", "Toy", "1.0", "MIT", "home", "toy", "old", hashlib.sha256(RELEASE).hexdigest())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        reply = self.server.replies.pop(0)
        if reply == "silence":
            self.server.finished.wait()
        elif isinstance(reply, int):
            self.send_error(reply)
        else:
            self.send_response(200)
            self.send_header("Content-Length", len(RELEASE if reply == "half" else reply))
            self.end_headers()
            self.wfile.write(RELEASE[:5] if reply == "half" else reply)


@pytest.fixture
def server(monkeypatch):
    """A loopback server that gives its `replies` in turn."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(fetching, "FIRST_PAUSE_SECONDS", 0)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.finished = threading.Event()
        server.settings = {"TOY_URL": f"http://127.0.0.1:{server.server_port}/toy.tar.gz"}
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.finished.set()
        server.shutdown()


@pytest.fixture(autouse=True)
def no_apt(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


def test_given_file_comes_first_and_is_cached(tmp_path, server):
    (tmp_path / "given").write_bytes(RELEASE)
    server.replies = [RELEASE]
    fetch(PIN, tmp_path, {"TOY_TARBALL": str(tmp_path / "given"), **server.settings})
    assert fetch(PIN, tmp_path, server.settings).read_bytes() == RELEASE
    assert server.replies == [RELEASE]


def test_wrong_given_file_is_refused_even_with_a_good_cache(tmp_path):
    (tmp_path / PIN.tarball).write_bytes(RELEASE)
    (tmp_path / "given").write_bytes(b"another release")
    with pytest.raises(BuildError, match=f"given is not Toy 1.0: .* not {PIN.sha256}"):
        fetch(PIN, tmp_path, {"TOY_TARBALL": str(tmp_path / "given")})


def test_missing_given_file_is_named(tmp_path):
    with pytest.raises(BuildError, match=r"TOY_TARBALL: cannot read .*absent"):
        fetch(PIN, tmp_path, {"TOY_TARBALL": str(tmp_path / "absent")})


def test_damaged_cache_is_replaced(tmp_path, server):
    (tmp_path / PIN.tarball).write_bytes(RELEASE[:5])
    server.replies = [RELEASE]
    assert fetch(PIN, tmp_path, server.settings).read_bytes() == RELEASE


def test_download_outlasts_an_error_a_broken_body_and_silence(tmp_path, server, monkeypatch):
    monkeypatch.setattr(fetching, "TIMEOUT_SECONDS", 2)
    server.replies = [503, "half", "silence", RELEASE]
    assert fetch(PIN, tmp_path, server.settings).read_bytes() == RELEASE


@pytest.mark.parametrize(("status", "attempts"), [(404, 1), (503, fetching.ATTEMPTS)])
def test_only_passing_failures_are_retried(tmp_path, server, status, attempts):
    server.replies = [status] * 10
    with pytest.raises(BuildError, match=f"cannot download http.*: {status}"):
        fetch(PIN, tmp_path, server.settings)
    assert len(server.replies) == 10 - attempts


def test_wrong_download_is_refused_and_not_cached(tmp_path, server):
    server.replies = [b"<html>sign in</html>"]
    with pytest.raises(BuildError, match="sha256"):
        fetch(PIN, tmp_path, server.settings)
    assert not (tmp_path / PIN.tarball).exists()


def test_malformed_address_is_named(tmp_path):
    with pytest.raises(BuildError, match="cannot download nowhere"):
        fetch(PIN, tmp_path, {"TOY_URL": "nowhere"})


def test_without_any_origin_the_error_names_the_file_and_the_settings(tmp_path):
    with pytest.raises(
        BuildError, match=r"no apt-get\nGet toy_1.0.orig.tar.gz.*TOY_TARBALL.*TOY_URL"
    ):
        fetch(PIN, tmp_path, {})


def test_apt_asks_the_machines_debian_mirror_for_the_pinned_suite_first():
    targets = """\
        file:/vendor/ tools main
        file:/flat/ ./ $(COMPONENT)
        file:/mirror/debian/ new main
        file:/mirror/debian/ new contrib
        file:/mirror/debian/ new main
    """
    assert source_entries(targets, "old") == [
        "deb-src file:/mirror/debian/ old main",
        "deb-src file:/vendor/ tools main",
        "deb-src file:/mirror/debian/ new contrib main",
    ]
