"""The text in a gzip, bzip2, xz or lzma archive. Only a run that meets one imports this."""

import bz2
import lzma
import re
import zlib
from collections.abc import Callable, Iterator

from optbase.opb.errors import InputError

_CHUNK_BYTES = 1 << 16
_NOT_PADDING = re.compile(rb"[^\x00]")


class _GzipDecoder:
    """zlib's decoder with the interface of the other two."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        text = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        self.needs_input = len(text) < max_length
        return text


_NewDecoder = Callable[[], _GzipDecoder | bz2.BZ2Decompressor | lzma.LZMADecompressor]
_DECODERS: dict[str, _NewDecoder] = {
    "gzip": _GzipDecoder,
    "bzip2": bz2.BZ2Decompressor,
    "xz": lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ),
    "lzma": lambda: lzma.LZMADecompressor(lzma.FORMAT_ALONE),
}


def _stream_chunks(data: bytes, new_decoder: _NewDecoder) -> Iterator[bytes]:
    """Every stream of an archive. `bz2.open` and `lzma.open` would skip a damaged later one."""
    at = 0
    while start := _NOT_PADDING.search(data, at):
        decoder, at = new_decoder(), start.start()
        while not decoder.eof:
            if decoder.needs_input and at == len(data):
                raise EOFError
            offered = data[at : at + _CHUNK_BYTES] if decoder.needs_input else b""
            at += len(offered)
            yield decoder.decompress(offered, _CHUNK_BYTES)
        at -= len(decoder.unused_data)


def unpacked(data: bytes, kind: str, source: str) -> Iterator[bytes]:
    """The text, in chunks."""
    try:
        yield from _stream_chunks(data, _DECODERS[kind])
    except (EOFError, OSError, zlib.error, lzma.LZMAError):
        raise InputError(f"{source}:1:1: the {kind} archive is truncated or damaged") from None
