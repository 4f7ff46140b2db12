"""The pinned upstream releases, one for each file vendor/KEY.json."""

import json
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Pin:
    key: str
    title: str
    version: str
    licence: str
    url: str
    debian_package: str
    debian_suite: str
    sha256: str

    @property
    def tarball(self) -> str:
        return f"{self.debian_package}_{self.version}.orig.tar.gz"


def read_pin(vendor: Path, key: str) -> Pin:
    return Pin(key, **json.loads((vendor / f"{key}.json").read_text()))
