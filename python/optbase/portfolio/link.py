"""The socket between the main process and a worker, which keeps their `Shared` objects alike."""

import marshal
from _socket import MSG_DONTWAIT, MSG_NOSIGNAL, socket

from optbase.lp.multipliers import Underestimate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from optbase.portfolio.shared import Shared
    from optbase.proof.link import ProofLink

_HEADER = 8  # bytes, for the length of a message


class Link:
    """A message has all that is new since the last one, so none pile up behind a busy reader.

    Its incumbent is taken first, since its other news holds only for solutions better than that.
    So a message must not be skipped: once one fails, nothing more is sent.
    """

    def __init__(self, shared: "Shared", end: socket, is_main: bool) -> None:
        self.shared, self.socket = shared, end
        self._steps: ProofLink | None = None
        if shared.proof:
            from optbase.proof import link

            self._steps = (link.MainEnd if is_main else link.WorkerEnd)(shared.proof)
        self.is_open, self._has_failed = True, False
        self._incoming, self._outgoing = bytearray(), memoryview(b"")
        self._cutoff, self._bound = shared.cutoff, shared.lower_bound
        self._fixed, self._lemmas = len(shared.fixed), len(shared.sources)
        self._guide, self._underestimate = shared.guide, shared.underestimate

    def send(self, waits: bool, **extras: "Any") -> None:
        """Unless it `waits`, it writes only what the socket has room for."""
        if self._has_failed:
            self.is_open = False
            return
        self._has_failed = True
        if not self._outgoing and (news := {**self._news(), **extras}):
            data = marshal.dumps(news)
            self._outgoing = memoryview(len(data).to_bytes(_HEADER, "little") + data)
        try:
            while self._outgoing:
                sent = self.socket.send(self._outgoing, MSG_NOSIGNAL | MSG_DONTWAIT * (not waits))
                self._outgoing = self._outgoing[sent:]
        except BlockingIOError:
            pass
        except OSError:
            return  # until the next call, `receive` can take what the other side had sent
        self._has_failed = False

    def receive(self) -> "Iterator[dict[str, Any]]":
        """The messages that have come, for `apply`."""
        try:
            while chunk := self.socket.recv(1 << 16, MSG_DONTWAIT):
                self._incoming += chunk
            self.is_open = False
        except BlockingIOError:
            pass
        except OSError:
            self.is_open = False
        data = self._incoming
        while len(data) >= (end := _HEADER + int.from_bytes(data[:_HEADER], "little")):
            yield marshal.loads(data[_HEADER:end])
            del data[:end]

    def apply(self, news: "dict[str, Any]") -> None:
        shared = self.shared
        if "model" in news:
            self._cutoff = min(self._cutoff, news["cutoff"])
            if news["cutoff"] < shared.cutoff and not shared.stopped:
                shared.offer(news["model"], whole=True)
        if shared.settled:
            return
        steps, up_to_date = self._steps, self._fixed == len(shared.fixed)
        if steps and "proof" in news:
            steps.hear(news["proof"])
        for literal in news.get("fixed", ()):
            shared.fix(literal)
        self._fixed = len(shared.fixed) if up_to_date else self._fixed
        for literals, weights, degree, step in news.get("lemmas", ()):
            shared.learn(self, (literals, weights, degree), steps.local(step) if steps else 0)
        if "guide" in news:
            self._guide = shared.guide = shared.hint = news["guide"]
        if "underestimate" in news:
            *terms, step = news["underestimate"]
            self._underestimate = shared.underestimate = found = Underestimate(*terms)
            if steps and step:
                found.step, found.problem = steps.local(step), shared.problem
        if "bound" in news and not shared.settled:
            self._bound, shared.core = news["bound"], news.get("core", shared.core)
            shared.raise_bound(news["bound"], steps.bound() if steps else 0)

    def _news(self) -> "dict[str, Any]":
        shared, news = self.shared, dict[str, object]()
        if shared.cutoff < self._cutoff:
            news["model"] = shared.incumbent
            news["cutoff"] = self._cutoff = shared.cutoff
        if shared.lower_bound > self._bound:
            news["bound"] = self._bound = shared.lower_bound
            if shared.exhausted:
                news["core"] = shared.core
        if self._fixed < len(shared.fixed):
            news["fixed"], self._fixed = shared.fixed[self._fixed :], len(shared.fixed)
        if lemmas := shared.lemmas_for(self, self._lemmas):
            news["lemmas"] = lemmas
        self._lemmas = len(shared.sources)
        if shared.guide is not self._guide:
            news["guide"] = self._guide = shared.guide
        if (proof := shared.underestimate) and proof is not self._underestimate:
            step = proof.step if proof.problem is shared.problem else 0
            news["underestimate"] = proof.weights, proof.constant, proof.scale, [], step
            self._underestimate = proof
        if self._steps and (text := self._steps.news()):
            news["proof"] = text
        return news
