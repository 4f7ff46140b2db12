"""Where the text of a proof goes.

It comes in chunks, each with the ending that would complete the file after it, so a run that is
stopped has only to append the last ending.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.proof.archives import Archive

    Output = Callable[[bytes, bytes], object]  # takes a chunk and its ending


def compressor(name: str) -> "Archive | None":
    """The kind of archive that the suffix of a file's name asks for."""
    suffix = name.rpartition(".")[2].lower() if "." in name else ""
    if suffix in ("lzma", "zst", "zip"):
        raise ValueError(f"{name}: a proof can be compressed as .gz, .bz2 or .xz, not .{suffix}")
    if suffix not in ("gz", "bz2", "xz"):
        return None
    from optbase.proof.archives import ARCHIVES

    return ARCHIVES[suffix]


def compressing(output: "Output", archive: "Archive | None") -> "Output":
    """A call that fails before it reaches `output` leaves the archive as it was."""
    if archive is None:
        return output
    totals = archive.EMPTY

    def write(data: bytes, ending: bytes) -> None:
        nonlocal totals
        packed, after = archive.append(totals, data)
        output(packed, archive.close(after, ending))
        totals = after

    return write
