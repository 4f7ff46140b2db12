"""From a file's bytes to UTF-8 text whose lines end in LF. Mirrors patches/src/reader/text.cpp."""

import bz2
import codecs
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO

from optbase.opb.errors import MAX_TEXT_GIB, InputError, place

_CHUNK_BYTES = 1 << 16
_NOT_PADDING = re.compile(rb"[^\x00]")
_OTHER_ARCHIVES = ((b"PK\x03\x04", "zip"), (b"\x28\xb5\x2f\xfd", "zstd"))


def source_name(path: str | os.PathLike[str]) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


def read_text(path: str | os.PathLike[str]) -> bytes:
    """The text of a file, or of standard input for `-`."""
    source = source_name(path)
    try:
        if path == "-":
            data = _drain(_chunks(sys.stdin.buffer), source)
        else:
            with open(path, "rb") as file:
                data = _drain(_chunks(file), source)
    except OSError as error:
        raise InputError(f"{source}: cannot read: {error.strerror}") from None
    return to_text(data, source)


def to_text(data: str | bytes, source: str) -> bytes:
    if isinstance(data, str):
        data = data.encode(errors="replace")
    data = _unpack(data, source)
    if encoding := _utf16_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError as error:
            before = _tidy(data[: error.start].decode(encoding).encode())
            where = place(source, before, len(before))
            raise InputError(f"{where}: the UTF-16 text is truncated or damaged") from None
    return _tidy(data)


def _chunks(stream: BinaryIO) -> Iterator[bytes]:
    return iter(lambda: stream.read(_CHUNK_BYTES), b"")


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


def _stream_chunks(
    data: bytes,
    new_decoder: Callable[[], _GzipDecoder | bz2.BZ2Decompressor | lzma.LZMADecompressor],
) -> Iterator[bytes]:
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


def _drain(chunks: Iterable[bytes], source: str) -> bytes:
    data = io.BytesIO()
    for chunk in chunks:
        if data.tell() == 0 and chunk.startswith(bytes(4)):
            return chunk  # No text starts so, and /dev/zero never ends.
        data.write(chunk)
        if data.tell() > MAX_TEXT_GIB << 30:
            cause = f"the text is longer than the limit of {MAX_TEXT_GIB} GiB"
            raise InputError(f"{source}:1:1: {cause}", unsupported=True)
    return data.getvalue()


def _unpack(data: bytes, source: str) -> bytes:
    for magic, kind in _OTHER_ARCHIVES:
        if data.startswith(magic):
            cause = f"this is a {kind} archive: unpack it, or use gzip, bzip2 or xz"
            raise InputError(f"{source}:1:1: {cause}", unsupported=True)
    if data.startswith(b"\x1f\x8b"):
        kind, chunks = "gzip", _stream_chunks(data, _GzipDecoder)
    elif data.startswith(b"BZh"):
        kind, chunks = "bzip2", _stream_chunks(data, bz2.BZ2Decompressor)
    elif data.startswith(b"\xfd7zXZ\x00"):
        kind, chunks = "xz", _stream_chunks(data, lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ))
    else:
        return data
    try:
        return _drain(chunks, source)
    except (EOFError, OSError, zlib.error, lzma.LZMAError):
        raise InputError(f"{source}:1:1: the {kind} archive is truncated or damaged") from None


def _utf16_encoding(data: bytes) -> str | None:
    """Without a byte-order mark, UTF-16 shows in the zero half of its first character."""
    if len(data) < 2:
        return None
    if data.startswith(codecs.BOM_UTF16_LE) or (data[0] and not data[1]):
        return "utf-16-le"
    if data.startswith(codecs.BOM_UTF16_BE) or (data[1] and not data[0]):
        return "utf-16-be"
    return None


def _tidy(text: bytes) -> bytes:
    text = text.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
