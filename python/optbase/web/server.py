"""The page on a socket."""

import socket

from werkzeug.serving import BaseWSGIServer, make_server

from optbase.web.app import create_app


def listen(host: str, port: int) -> BaseWSGIServer:
    """A server that is ready to `serve_forever`. Raises OSError, where Werkzeug would exit."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    address = socket.getaddrinfo(host, port, family, socket.SOCK_STREAM)[0][4]
    with socket.create_server(address, family=family) as bound:
        number, port = bound.getsockname()[:2]
        return make_server(number, port, create_app(), threaded=True, fd=bound.fileno())


def address_of(server: BaseWSGIServer) -> str:
    host = f"[{server.host}]" if ":" in server.host else server.host
    return f"http://{host}:{server.port}/"
