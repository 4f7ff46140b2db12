"""Where the text of a proof goes.

It comes in chunks, each with the ending that would complete the proof after it. Each is compressed
by itself, as the formats allow, so a run that is stopped has only to append the last ending.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Output = Callable[[bytes, bytes], object]  # takes a chunk and its ending


def compressor(name: str) -> "Callable[[bytes], bytes] | None":
    """By the suffix of a file's name, at the quickest level: the search waits for it."""
    suffix = name.rpartition(".")[2].lower() if "." in name else ""
    if suffix == "gz":
        import gzip

        return lambda data: gzip.compress(data, 1, mtime=0)
    if suffix == "bz2":
        import bz2

        return lambda data: bz2.compress(data, 1)
    if suffix == "xz":
        import lzma

        return lambda data: lzma.compress(data, preset=0)
    if suffix in ("lzma", "zst", "zip"):
        raise ValueError(f"{name}: a proof can be compressed as .gz, .bz2 or .xz, not .{suffix}")
    return None


def compressing(output: "Output", compress: "Callable[[bytes], bytes] | None") -> "Output":
    if compress is None:
        return output
    return lambda data, ending: output(data and compress(data), ending and compress(ending))
