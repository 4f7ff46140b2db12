"""A file on this machine."""

from pathlib import Path

from optbase.builder.errors import BuildError
from optbase.builder.places import Place


def places(path: Path) -> list[Place]:
    def read() -> bytes:
        try:
            return path.read_bytes()
        except OSError as error:
            raise BuildError(error.strerror) from error

    return [Place(str(path), read)]
