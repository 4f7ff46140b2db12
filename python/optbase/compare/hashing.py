"""Hashes that tell whether an instance or a solver has changed."""

import hashlib
import json
import os
from collections.abc import Iterable
from functools import lru_cache

from optbase.compare.errors import CompareError


def hash_file(path: str) -> str:
    """The SHA-256 of a file, which is read again only when its size or times change."""
    try:
        status = os.stat(path)
        return _hash_version(path, (status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    except OSError as error:
        raise CompareError(f"{path}: {error.strerror}") from error


@lru_cache(maxsize=512)
def _hash_version(path: str, version: tuple[int, ...]) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(1 << 16):
            digest.update(block)
    return digest.hexdigest()


def hash_files(paths: Iterable[str]) -> str:
    """One hash for several files; for a single file, its own SHA-256."""
    hashes = [hash_file(path) for path in paths]
    return hashes[0] if len(hashes) == 1 else hash_values(*hashes)


def hash_values(*values: object) -> str:
    return hashlib.sha256(json.dumps(values).encode()).hexdigest()
