"""Archives that can be closed after any chunk, at the quickest level: the search waits for them.

VeriPB 3 reads only the first stream of a gzip or xz file. The libraries cannot give the end of an
xz stream and then go on with it, so each chunk is compressed by itself, to a piece that may follow
any other, and the frame around the pieces is written here (RFC 1952; The .xz File Format).
"""

from struct import pack
from zlib import MAX_WBITS, Z_SYNC_FLUSH, compressobj, crc32

Totals = tuple[int, int, int]  # the CRC-32 and the size of the text so far; the size of its pieces


class Archive:
    """It has no state: the caller keeps the totals."""

    EMPTY: Totals = (0, 0, 0)
    HEADER = b""

    def append(self, totals: Totals, text: bytes) -> tuple[bytes, Totals]:
        """The bytes that add this text, and the totals after them."""
        if not text:
            return b"", totals
        (crc, size, packed), piece = totals, self._piece(text)
        after = crc32(text, crc), size + len(text), packed + len(piece)
        return piece if size else self.HEADER + piece, after

    def close(self, totals: Totals, text: bytes) -> bytes:
        """The bytes that add this text and end the file."""
        last, totals = self.append(totals, text)
        return last + self._trailer(*totals)

    def _piece(self, text: bytes) -> bytes:
        raise NotImplementedError

    def _trailer(self, crc: int, size: int, packed: int) -> bytes:
        return b""


class _Gzip(Archive):
    HEADER = b"\x1f\x8b\x08\0\0\0\0\0\x04\xff"  # deflate at its fastest, with no name and no time

    def _piece(self, text: bytes) -> bytes:
        deflater = compressobj(1, wbits=-MAX_WBITS)
        return deflater.compress(text) + deflater.flush(Z_SYNC_FLUSH)

    def _trailer(self, crc: int, size: int, packed: int) -> bytes:
        return b"\x03\0" + pack("<II", crc, size % 2**32)  # It starts with an empty final block.


def _checked(data: bytes) -> bytes:
    return data + pack("<I", crc32(data))


class _Xz(Archive):
    """One block, so that the index in the trailer does not grow with the proof.

    A piece is LZMA2 that starts by resetting the dictionary, less its end marker.
    """

    _FLAGS = b"\0\x01"  # The check is a CRC-32.
    _BLOCK = _checked(b"\x02\0\x21\x01\x0c\0\0\0")  # 12 bytes; LZMA2 with a dictionary of 2^18
    HEADER = b"\xfd7zXZ\0" + _checked(_FLAGS) + _BLOCK

    def _piece(self, text: bytes) -> bytes:
        import lzma

        filters = [{"id": lzma.FILTER_LZMA2, "preset": 0, "dict_size": 2**18}]
        return lzma.compress(text, lzma.FORMAT_RAW, filters=filters)[:-1]

    def _trailer(self, crc: int, size: int, packed: int) -> bytes:
        block = len(self._BLOCK) + packed + 1 + 4  # with the end marker and the check
        index = b"\0\x01" + _varint(block) + _varint(size)
        index = _checked(index + bytes(-len(index) % 4))
        footer = pack("<I", len(index) // 4 - 1) + self._FLAGS
        end_of_block = bytes(1 + -block % 4) + pack("<I", crc)
        return end_of_block + index + pack("<I", crc32(footer)) + footer + b"YZ"


def _varint(number: int) -> bytes:
    rest = number >> 7
    return bytes([number & 0x7F | 0x80]) + _varint(rest) if rest else bytes([number])


class _Bzip2(Archive):
    """A stream for each chunk, which `bzip2` reads as one file. VeriPB 3 reads no bzip2."""

    def _piece(self, text: bytes) -> bytes:
        import bz2

        return bz2.compress(text, 1)


ARCHIVES = {"gz": _Gzip(), "xz": _Xz(), "bz2": _Bzip2()}
