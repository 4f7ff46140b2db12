"""One proof from several processes. The main one writes it, and takes in each worker's text.

What the main process passes on is in the proof already, so a worker's later text may rest on it.
"""

from optbase.proof.proof import KNOWN, Proof
from optbase.proof.writer import Renumbering

Text = tuple[bytes, int, int]  # how many steps it has; the step of the worker's best bound


class ProofLink:
    """One end of the link between the main process and a worker, made as that is forked."""

    def __init__(self, proof: Proof) -> None:
        self.proof = proof

    def news(self) -> Text | None:
        """For the other end to `hear`."""
        return None

    def hear(self, text: Text) -> None:
        """After the solutions that came with it, and before the other news."""

    def local(self, step: int) -> int:
        """This process's step for one that the other end has named."""
        raise NotImplementedError

    def bound(self) -> int:
        """The step of the bound that the other end has sent."""
        raise NotImplementedError


class MainEnd(ProofLink):
    def __init__(self, proof: Proof) -> None:
        super().__init__(proof)
        self._own, self._bound = Renumbering(proof.last + 1), 0

    def hear(self, text: Text) -> None:
        data, steps, self._bound = text
        self.proof.hear(data, steps, self._own)

    def local(self, step: int) -> int:
        return self._own.step(step)

    def bound(self) -> int:
        """A copy, since the worker deletes its own once it has a better one."""
        return self.proof.combine([(self.local(self._bound), 1)])


class WorkerEnd(ProofLink):
    def news(self) -> Text | None:
        text = self.proof.news()
        return text if text[0] else None

    def local(self, step: int) -> int:
        return self.proof.copy_of_main(step)

    def bound(self) -> int:
        return KNOWN
