"""From a file's bytes to UTF-8 text whose lines end in LF."""

import codecs
import io
import sys

from optbase.opb.errors import MAX_TEXT_GIB, InputError, place
from optbase.problem import poll

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from os import PathLike
    from typing import BinaryIO

_CHUNK_BYTES = 1 << 16
_ARCHIVES = ((b"\x1f\x8b", "gzip"), (b"BZh", "bzip2"), (b"\xfd7zXZ\0", "xz"), (b"]\0\0", "lzma"))
_OTHER_ARCHIVES = ((b"PK\x03\x04", "zip"), (b"\x28\xb5\x2f\xfd", "zstd"))


def source_name(path: "str | PathLike[str]") -> str:
    if isinstance(path, str):
        return "<stdin>" if path == "-" else path
    from os import fspath

    return fspath(path)


def read_text(path: "str | PathLike[str]") -> bytes:
    """The text of a file, or of standard input for `-`."""
    source = source_name(path)
    try:
        if path == "-" and sys.stdin is not None:
            data = _read(sys.stdin.buffer, source)
        else:
            with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
                data = _read(file, source)
    except OSError as error:
        raise InputError(f"{source}: cannot read: {error.strerror}") from None
    return to_text(data, source)


def read_start(path: str, size: int) -> bytes:
    """About the first `size` bytes of a file's text, or of an archive those before any damage.

    Raises OSError, and InputError for a kind of archive that we cannot read.
    """
    with open(path, "rb") as file:
        data = file.read(size)
    if chunks := _unpacked(data, path):
        start = io.BytesIO()
        try:
            for chunk in chunks:
                start.write(chunk)
                if start.tell() >= size:
                    break
        except InputError:
            pass
        data = start.getvalue()
    if encoding := _utf16_encoding(data):
        data = data.decode(encoding, "replace").encode()
    return _tidy(data)


def to_text(data: str | bytes, source: str) -> bytes:
    if isinstance(data, str):
        data = data.encode(errors="replace")
    if chunks := _unpacked(data, source):
        data = _drain(chunks, source)
    if encoding := _utf16_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError as error:
            before = _tidy(data[: error.start].decode(encoding).encode())
            where = place(source, before, len(before))
            raise InputError(f"{where}: the UTF-16 text is truncated or damaged") from None
    return _tidy(data)


def _read(file: "BinaryIO", source: str) -> bytes:
    try:
        start = file.tell()
        size = file.seek(0, io.SEEK_END) - start
        file.seek(start)
    except OSError:  # A pipe has no size.
        size = 0
    _check_size(size, source)
    return _drain(iter(lambda: file.read(_CHUNK_BYTES), b""), source)


def _drain(chunks: "Iterable[bytes]", source: str) -> bytes:
    data = io.BytesIO()
    for chunk in chunks:
        poll()
        if data.tell() == 0 and chunk.startswith(bytes(4)):
            return chunk  # No text starts so, and /dev/zero never ends.
        data.write(chunk)
        _check_size(data.tell(), source)
    return data.getvalue()


def _check_size(size: int, source: str) -> None:
    if size > MAX_TEXT_GIB << 30:
        cause = f"the text is longer than the limit of {MAX_TEXT_GIB} GiB"
        raise InputError(f"{source}:1:1: {cause}", unsupported=True)


def _unpacked(data: bytes, source: str) -> "Iterable[bytes] | None":
    """The chunks of an archive's text. None if this is no archive."""
    for magic, kind in _OTHER_ARCHIVES:
        if data.startswith(magic):
            cause = f"this is a {kind} archive: unpack it, or use gzip, bzip2 or xz"
            raise InputError(f"{source}:1:1: {cause}", unsupported=True)
    for magic, kind in _ARCHIVES:
        if data.startswith(magic):
            from optbase.opb.archives import unpacked

            return unpacked(data, kind, source)
    return None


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
    if b"\r" not in text:
        return text
    tidy, start = io.BytesIO(), 0
    while start < len(text):
        poll()
        end = start + _CHUNK_BYTES
        end += text[end - 1 : end + 1] == b"\r\n"
        tidy.write(text[start:end].replace(b"\r\n", b"\n").replace(b"\r", b"\n"))
        start = end
    return tidy.getvalue()
