"""The file of a proof that a Python program has asked for."""

import os
from typing import BinaryIO

from optbase.outputs import Destination
from optbase.proof import FORMATS
from optbase.proof.output import compressing, compressor
from optbase.proof.proof import start_output


class ProofFile:
    """It keeps its first `error` in writing, and then drops the rest, so that the run goes on."""

    def __init__(self, path: str | os.PathLike[str], version: str, problem: object) -> None:
        """Opens nothing. Raises ValueError or OSError for a path that may not be written."""
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"proof must be a path or None, not {path!r}")
        if version not in FORMATS:
            raise ValueError(f'proof_format must be "3.0" or "1.2", not {version!r}')
        self.write = compressing(self._write, compressor(os.fspath(path)))
        inputs = {"the problem": problem} if isinstance(problem, str | os.PathLike) else {}
        self._destination = Destination(path, "the proof", inputs)
        self._version, self._ending = version, b""
        self._file: BinaryIO | None = None
        self.error: OSError | None = None

    def start(self) -> None:
        """Once the problem is read."""
        self._file = open(self._destination.open(), "wb")  # noqa: SIM115
        start_output(self.write, self._version)

    def close(self, status: str | None, has_finished: bool = False) -> None:
        """With the status of the run's result, if any.

        An old file stays if the run was stopped without an answer.
        """
        destination = self._destination
        if self._file is None and status and destination.content is None:
            self.start()  # a proof of nothing
        if self._file is None:
            return
        try:
            with self._file:
                self._write(self._ending, b"")
            if not self.error and (has_finished or status not in (None, "UNKNOWN")):
                destination.commit()
        except OSError as error:
            self._fail(error)
        finally:
            destination.abandon()

    def _write(self, data: bytes, ending: bytes) -> None:
        try:
            if self._file and not self.error:
                self._file.write(data)
        except OSError as error:
            self._fail(error)
        finally:
            self._ending = ending

    def _fail(self, error: OSError) -> None:
        cause = f"cannot write the proof: {error.strerror}"
        self.error = self.error or OSError(error.errno, cause, self._destination.name)
