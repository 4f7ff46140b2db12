import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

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


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if not self.server.replies:
            return super().do_GET()
        reply = self.server.replies.pop(0)
        if reply == "silence":
            self.server.finished.wait()
        elif isinstance(reply, int):
            self.send_error(reply)
        else:
            self.send_response(200)
            self.send_header("Content-Length", 99 if reply == "part" else len(reply))
            self.end_headers()
            self.wfile.write(b"part" if reply == "part" else reply)


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A loopback server at `url` that gives its `replies` in turn, then the files in `root`."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    root = tmp_path / "served"
    root.mkdir()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=root)) as server:
        server.root, server.url = root, f"http://127.0.0.1:{server.server_port}"
        server.replies, server.finished = [], threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.finished.set()
        server.shutdown()
