"""A file inside a source distribution, from the package index that pip is set up to use."""

import re
import sys
import tarfile
import tempfile
import zlib
from pathlib import Path

from optbase.builder.errors import BuildError
from optbase.builder.places import Place, run_client


def places(requirement: str, member: str) -> list[Place]:
    """`member` is a path below the distribution's top folder."""
    return [Place(f"pip, {member} in {requirement}", lambda: _download(requirement, member))]


def _download(requirement: str, member: str) -> bytes:
    project = re.split(r"[<=>!~]", requirement)[0]
    options = ["--no-deps", "--no-binary", project, "--use-pep517", "--pre", "--no-input"]
    pip = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
    with tempfile.TemporaryDirectory() as folder:
        result = run_client([*pip, "download", *options, "-d", folder, requirement], Path.cwd())
        for distribution in Path(folder).iterdir():
            return _extract(distribution, member)
    lines = result.stderr.strip().splitlines() or ["pip saved nothing"]
    errors = [line.strip() for line in lines if line.strip().upper().startswith("ERROR:")]
    raise BuildError((errors or lines)[-1])


def _extract(distribution: Path, member: str) -> bytes:
    try:
        with tarfile.open(distribution) as archive:
            for entry in archive:
                if entry.name.partition("/")[2] == member and (file := archive.extractfile(entry)):
                    return file.read()
    except (tarfile.TarError, zlib.error, EOFError) as error:
        raise BuildError(f"cannot unpack {distribution.name}: {error}") from error
    raise BuildError(f"{distribution.name} does not carry it")
