"""Applies a unified diff exactly, as `patch -p1 --fuzz=0` would: Windows has no such program."""

import re
from pathlib import Path

from optbase.builder.errors import BuildError

_FILE = re.compile(rb"^\+\+\+ [^/\n]*/([^\t\n]*).*\n(?=@@)", re.MULTILINE)
_HUNK = re.compile(rb"@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@")


def apply_patch(patch: Path, folder: Path) -> None:
    """A hunk goes to the nearest place that has its lines. It only changes files that exist."""
    parts = _FILE.split(_text(patch))
    if len(parts) == 1:
        raise BuildError(f"cannot apply {patch}: it is no unified diff")
    for name, hunks in zip(parts[1::2], parts[2::2], strict=True):
        file = folder / name.decode()
        try:
            file.write_bytes(b"\n".join(_patched(_text(file).split(b"\n"), hunks.split(b"\n"))))
        except (OSError, ValueError) as error:
            raise BuildError(f"cannot apply {patch} to {name.decode()}: {error}") from error


def _text(file: Path) -> bytes:
    return file.read_bytes().replace(b"\r\n", b"\n")  # as git may check a patch out


def _patched(lines: list[bytes], hunks: list[bytes]) -> list[bytes]:
    rest, shift = (line for line in hunks if not line.startswith(b"\\")), 0
    for header in filter(None, map(_HUNK.match, rest)):
        first, old_count, new_count = map(int, header.groups(b"1"))
        old: list[bytes] = []
        new: list[bytes] = []
        while len(old) < old_count or len(new) < new_count:
            line = next(rest, b"@")
            if line[:1] not in b" +-":
                raise ValueError(f"the hunk at line {first} is shorter than its header says")
            old += [line[1:]] * (not line.startswith(b"+"))
            new += [line[1:]] * (not line.startswith(b"-"))
        stated = first - bool(old)
        places = [at for at in range(len(lines)) if lines[at : at + len(old)] == old]
        if not places:
            raise ValueError(f"it lacks the lines of the hunk at line {first}")
        place = min((abs(at - stated - shift), at) for at in places)[1]
        lines[place : place + len(old)] = new
        shift = place - stated + len(new) - len(old)
    return lines
