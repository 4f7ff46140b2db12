"""The portfolio on several cores, as forked processes: they hold the problem once between them.

Threads would not do: most of a turn runs under the interpreter's lock, and a thread cannot die or
run out of memory alone. The main process is one of the workers, and passes news between the rest.
"""

import fcntl
import os
import select
import signal
from _socket import socketpair

from optbase.portfolio.link import Link
from optbase.portfolio.listener import Listener
from optbase.portfolio.teams import teams
from optbase.problem import watch
from optbase.searches import SEARCHES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn

    from optbase.portfolio.listener import Sorters
    from optbase.portfolio.options import Options
    from optbase.portfolio.scheduler import Scheduler
    from optbase.portfolio.shared import Tally

_PAUSE = 0.01  # seconds, for a process that has nothing to run


class _Worker:
    def __init__(self, process: int, link: Link, lifeline: int, names: list[str]) -> None:
        self.process, self.link, self.lifeline, self.names = process, link, lifeline, names

    def end(self) -> None:
        self.link.socket.close()
        os.close(self.lifeline)
        try:
            os.kill(self.process, signal.SIGKILL)
            os.waitpid(self.process, 0)
        except (ProcessLookupError, ChildProcessError):
            pass  # the caller ignores SIGCHLD, so the system has reaped it


class _Reporter(Listener):
    """A worker's listener. A solution goes out at once, so the worker's death cannot lose it."""

    def __init__(self, link: Link, scheduler: "Scheduler") -> None:
        self._link, self._scheduler = link, scheduler
        self._reported = {name: _spent(tally) for name, tally in scheduler.tallies.items()}
        self._events: list[tuple[Any, ...]] = []  # for the main listener: a method, and arguments

    def solution(self, model: bytes, value: int) -> None:
        if self._scheduler.running:
            self._send(self._scheduler.running)

    def turn(self, search: str, tally: "Tally") -> None:
        before, self._reported[search] = self._reported[search], _spent(tally)
        self._send(search, spent={key: getattr(tally, key) - was for key, was in before.items()})

    def base(self, cached: bool, proved: bool) -> None:
        self._events.append(("base", cached, proved))

    def encoded(self, role: str, form: str, sorters: "Sorters | None") -> None:
        self._events.append(("encoded", role, form, sorters))

    def constraints_encoded(self) -> None:
        self._events.append(("constraints_encoded",))

    def poll(self) -> None:
        if self._scheduler.memory:
            self._scheduler.memory.check()

    def _send(self, search: str, **extras: object) -> None:
        events, self._events = self._events, []
        self._link.send(True, search=search, events=events, **extras)


def _spent(tally: "Tally") -> dict[str, int]:
    return {"work": tally.work, **tally.counters()}


def run_in_parallel(scheduler: "Scheduler", options: "Options", count: int) -> None:
    """Runs the searches of a scheduler from their start. None outlives this, or its process."""
    shared, workers = scheduler.shared, list[_Worker]()
    scheduler.restart()
    scheduler.presolve()
    own, *others = teams(list(scheduler.tallies), count)
    if scheduler.memory:
        scheduler.memory.divide(1 + len(others))
    try:
        for number, team in enumerate(others, 1) if not shared.settled else ():
            try:
                workers.append(_start(scheduler, options, team, number))
            except OSError:  # no more processes or descriptors
                own += team
        shared.listener.working(1 + len(workers))
        scheduler.keep_only([name for name, _ in own])
        while not shared.settled and (workers or not scheduler.finished):
            if scheduler.finished:
                select.select([], [], [], _PAUSE)
                shared.listener.poll()
            else:
                scheduler.turn()
            for worker in list(workers):
                _hear(scheduler, worker)
                if not worker.link.is_open:
                    workers.remove(worker)
                    worker.end()
                    # What ended it might end this process too, and so lose the best solution.
                    if not any([SEARCHES[name].is_complete for name in scheduler.names()]):
                        scheduler.adopt(worker.names)
            for worker in workers:
                worker.link.send(False)
            if not scheduler.is_busy and not any([worker.names for worker in workers]):
                break
    finally:
        for worker in workers:
            worker.end()


def _hear(scheduler: "Scheduler", worker: _Worker) -> None:
    shared = scheduler.shared
    for news in worker.link.receive():
        if "error" in news:
            raise RuntimeError(news["error"])
        worker.names = news.get("left", worker.names)
        name = news.get("search")
        if name:
            shared.hand_to(name, scheduler.tallies[name])
        for key, amount in news.get("spent", {}).items():
            setattr(shared.tally, key, getattr(shared.tally, key) + amount)
        for method, *arguments in news.get("events", ()):
            getattr(shared.listener, method)(*arguments)
        worker.link.apply(news)
        if shared.proof:
            shared.proof.publish()
        if name:
            shared.listener.turn(name, shared.tally)
        scheduler.check_gap()


def _start(
    scheduler: "Scheduler", options: "Options", team: list[tuple[str, bool]], number: int
) -> _Worker:
    (ours, theirs), (watched, lifeline) = socketpair(), os.pipe()
    names, process = [name for name, _ in team], -1
    held = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        process = os.fork()
        if not process:
            options.seed = scheduler.shared.seed = options.seed + number * team[0][1]
            if scheduler.shared.proof:
                scheduler.shared.proof.become_worker(number)
            _serve(scheduler, Link(scheduler.shared, theirs, False), watched, names)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, held)
        theirs.close()
        os.close(watched)
        if process < 0:
            ours.close()
            os.close(lifeline)
    return _Worker(process, Link(scheduler.shared, ours, True), lifeline, names)


def _serve(scheduler: "Scheduler", link: Link, watched: int, names: list[str]) -> "NoReturn":
    shared = scheduler.shared
    try:
        _detach(link.socket.fileno(), watched)
        shared.listener = _Reporter(link, scheduler)
        watch.check = shared.listener.poll
        if (oracle := vars(shared).get("oracle")) and oracle.engine:  # one that has gone on
            oracle.cnf.report_to(shared.listener)
        scheduler.keep_only(names)
        while link.is_open:
            scheduler.running = None
            for news in link.receive():
                link.apply(news)
            if not scheduler.finished:
                scheduler.turn()
            left = scheduler.names() if scheduler.is_busy else []
            link.send(True, **({} if left == names else {"left": left}))
            names = left
            if not left:
                select.select([], [], [], _PAUSE)
    except MemoryError:
        pass
    except Exception as error:
        cause = str(error)
        if not cause.startswith("internal error"):
            cause = f"a worker failed: {type(error).__name__}: {cause}"
        link.send(True, error=cause)
    finally:
        os._exit(0)


def _detach(connection: int, watched: int) -> None:
    """Lets go of the caller's files and signals. SIGIO ends it once the main process is gone."""
    null = os.open(os.devnull, os.O_RDWR)
    for stream in {0, 1, 2} - {connection, watched}:
        os.dup2(null, stream)
    first = 3
    for kept in (*sorted((connection, watched)), min(os.sysconf("SC_OPEN_MAX"), 1 << 16)):
        os.closerange(first, kept)
        first = max(first, kept + 1)
    for number in (signal.SIGINT, signal.SIGALRM, signal.SIGPROF):
        signal.signal(number, signal.SIG_IGN)
    for number in (signal.SIGTERM, signal.SIGXCPU, signal.SIGIO):
        signal.signal(number, signal.SIG_DFL)
    fcntl.fcntl(watched, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(watched, fcntl.F_SETFL, os.O_ASYNC)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
