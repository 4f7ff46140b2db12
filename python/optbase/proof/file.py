"""The file of a proof that a Python program has asked for."""

import os
from contextlib import suppress

from optbase.proof import FORMATS
from optbase.proof.output import compressing, compressor
from optbase.proof.proof import start_output


class ProofFile:
    """It keeps its first `error` in writing, and then drops the rest, so that the run goes on."""

    def __init__(self, path: str | os.PathLike[str], version: str, problem: object) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"proof must be a path or None, not {path!r}")
        if version not in FORMATS:
            raise ValueError(f'proof_format must be "3.0" or "1.2", not {version!r}')
        self._path, self._ending = os.fspath(path), b""
        with suppress(OSError):
            if isinstance(problem, str | os.PathLike) and os.path.samefile(path, problem):
                raise ValueError(f"{self._path} is the problem, and the proof would overwrite it")
        self.error: OSError | None = None
        self.write = compressing(self._write, compressor(self._path))
        self._file = open(path, "wb")  # noqa: SIM115
        start_output(self.write, version)

    def __enter__(self) -> "ProofFile":
        return self

    def __exit__(self, *exception: object) -> None:
        self._write(self._ending, b"")
        try:
            self._file.close()
        except OSError as error:
            self._fail(error)

    def _write(self, data: bytes, ending: bytes) -> None:
        try:
            if not self.error:
                self._file.write(data)
        except OSError as error:
            self._fail(error)
        finally:
            self._ending = ending

    def _fail(self, error: OSError) -> None:
        cause = f"cannot write the proof: {error.strerror}"
        self.error = self.error or OSError(error.errno, cause, self._path)
