"""From a file's bytes to UTF-8 text whose lines end in LF. Mirrors patches/src/reader/text.cpp."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import sys
import zlib
from collections.abc import Callable
from typing import BinaryIO

from optbase.opb.errors import MAX_TEXT_GIB, InputError, place

_CHUNK_BYTES = 1 << 20
_ARCHIVES: tuple[tuple[bytes, str, Callable[[BinaryIO], io.BufferedIOBase]], ...] = (
    (b"\x1f\x8b", "gzip", lambda file: gzip.GzipFile(fileobj=file)),
    (b"BZh", "bzip2", bz2.BZ2File),
    (b"\xfd7zXZ\x00", "xz", lzma.LZMAFile),
)
_OTHER_ARCHIVES = ((b"PK\x03\x04", "zip"), (b"\x28\xb5\x2f\xfd", "zstd"))


def source_name(path: str | os.PathLike[str]) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


def read_text(path: str | os.PathLike[str]) -> bytes:
    """The text of a file, or of standard input for `-`."""
    source = source_name(path)
    try:
        if path == "-":
            data = _drain(sys.stdin.buffer, source)
        else:
            with open(path, "rb") as file:
                data = _drain(file, source)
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


def _drain(stream: BinaryIO | io.BufferedIOBase, source: str) -> bytes:
    data = io.BytesIO()
    while chunk := stream.read(_CHUNK_BYTES):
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
    for magic, kind, opened in _ARCHIVES:
        if data.startswith(magic):
            try:
                return _drain(opened(io.BytesIO(data)), source)
            except (EOFError, OSError, zlib.error, lzma.LZMAError):
                cause = f"the {kind} archive is truncated or damaged"
                raise InputError(f"{source}:1:1: {cause}") from None
    return data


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
