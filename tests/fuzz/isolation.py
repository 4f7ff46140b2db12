"""Calls into the package in a process of their own, which a crash or a spin may end.

The process serves call after call: to start one takes longer than most cases do.
"""

import faulthandler
import multiprocessing
import os
import resource
import signal
import traceback
from contextlib import suppress

from fuzz.case import GRACE, MEMORY, Fault

_servers = {}  # by the id of the calling process, since a fork inherits this


def _serve(connection, callers_end):
    callers_end.close()
    faulthandler.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(EOFError, OSError):
        while True:
            function, argument, seconds = connection.recv()
            signal.setitimer(signal.ITIMER_PROF, seconds)
            connection.send(_result(function, argument))
            signal.setitimer(signal.ITIMER_PROF, 0)


def _result(function, argument):
    try:
        return function(argument)
    except Fault as fault:
        return fault
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return Fault(type(error).__name__, f"{place.filename}:{place.lineno}: {error}")


def _start():
    ours, theirs = multiprocessing.Pipe()
    fork = multiprocessing.get_context("fork")
    server = fork.Process(target=_serve, args=(theirs, ours), daemon=True)
    server.start()
    theirs.close()
    return server, ours


def stop_server():
    """It holds copies of the caller's pipes, so their readers see no end while it lives."""
    if running := _servers.pop(os.getpid(), None):
        server, connection = running
        connection.close()
        server.kill()
        server.join()


def isolated(function, argument, seconds):
    """`function(argument)`. Any other end, within `seconds` of CPU time or not, is a `Fault`."""
    server, connection = _servers.pop(os.getpid(), None) or _start()
    connection.send((function, argument, seconds))
    if not connection.poll(GRACE * (1 + seconds)):
        server.kill()
        raise Fault("hang", "it waits, and spends no CPU time")
    try:
        result = connection.recv()
    except EOFError:
        server.join()
        if server.exitcode == -signal.SIGPROF:
            raise Fault("cliff", f"over {seconds} s of CPU time") from None
        raise Fault("crash", f"exit code {server.exitcode}") from None
    _servers[os.getpid()] = server, connection
    if isinstance(result, Fault):
        raise result
    return result
