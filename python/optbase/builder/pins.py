"""The pinned upstream releases, one for each file vendor/KEY.json."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from optbase.builder.errors import BuildError


@dataclass(frozen=True)
class Pin:
    key: str
    title: str
    version: str
    licence: str
    tarball: str
    """Its name in vendor/."""
    sha256: str
    places: Sequence[Mapping[str, str]]
    """Where to look for it, in order. Each has a `kind`, and the arguments of places/KIND.py."""

    def verify(self, content: bytes) -> None:
        if (found := hashlib.sha256(content).hexdigest()) != self.sha256:
            raise BuildError(f"another file, whose sha256 is {found}")


def read_pin(vendor: Path, key: str) -> Pin:
    return Pin(key, **json.loads((vendor / f"{key}.json").read_text()))
