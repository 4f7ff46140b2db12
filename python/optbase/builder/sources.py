"""Unpacks an upstream release under build/src and applies patches to it."""

import shutil
import tarfile
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from optbase.builder.fetch import fetch
from optbase.builder.patching import apply_patch
from optbase.builder.pins import Pin
from optbase.builder.steps import BUILD, Step, run_steps

VENDOR = Path("vendor")


def prepare_source(name: str, pin: Pin, patches: Sequence[Path] = ()) -> Path:
    """The folder that holds the release with `patches` applied in order."""
    folder = BUILD / "src" / name
    tarball = fetch(pin, VENDOR)

    def unpack_and_patch() -> None:
        shutil.rmtree(folder, ignore_errors=True)
        _unpack(tarball, folder)
        for patch in patches:
            apply_patch(patch, folder)

    run_steps([Step(folder, ["unpack"], [tarball, *patches], action=unpack_and_patch)])
    return folder


def _unpack(tarball: Path, folder: Path) -> None:
    """Writes the plain files of a verified tarball, without their common top folder."""
    with tarfile.open(tarball) as archive:
        for member in archive:
            if member.isfile() and (content := archive.extractfile(member)):
                file = folder.joinpath(*PurePosixPath(member.name).parts[1:])
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(content.read())
