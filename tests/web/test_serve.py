import http.client
import re
import signal
import socket
import subprocess
import sys

from click.testing import CliRunner

from optbase.cli import main


def optbase(*arguments, prelude=""):
    return [sys.executable, "-c", f"{prelude}from optbase.cli import main; main()", *arguments]


def test_serve_answers_on_loopback_until_interrupted():
    command = optbase("serve", "--port", "0")
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1]
            connection = http.client.HTTPConnection("127.0.0.1", int(port), timeout=30)
            connection.request("GET", "/?input=2+2+2+2+5+18")
            assert "⟨2, 9⟩" in connection.getresponse().read().decode()
            connection.close()
            server.send_signal(signal.SIGINT)
            assert server.wait(30) == 0
        finally:
            server.kill()


def test_a_port_in_use_is_an_error_with_a_cure():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        result = CliRunner().invoke(main, ["serve", "--port", port])
    assert result.exit_code == 1
    assert f"cannot listen on 127.0.0.1, port {port}" in result.output
    assert "--port" in result.output


def test_without_flask_help_works_and_serve_gives_the_install_command():
    def run(argument):
        command = optbase(argument, prelude="import sys; sys.modules['flask'] = None; ")
        return subprocess.run(command, capture_output=True, text=True, timeout=60)

    assert "serve" in run("--help").stdout
    refused = run("serve")
    assert refused.returncode == 1
    assert "-m pip install flask" in refused.stderr
    assert "Traceback" not in refused.stderr
