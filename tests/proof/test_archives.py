"""A compressed proof is one whole stream, after whichever chunk the run stops."""

import bz2
import lzma
import random
import zlib

import pytest

from optbase.proof.output import compressing, compressor


def only_stream(suffix, data):
    """The text, for a reader that stops after the first stream of gzip or xz, as VeriPB 3 does."""
    if suffix not in ("gz", "xz"):
        return bz2.decompress(data) if suffix == "bz2" else data
    decoder = zlib.decompressobj(31) if suffix == "gz" else lzma.LZMADecompressor(lzma.FORMAT_XZ)
    text = decoder.decompress(data)
    assert decoder.eof and not decoder.unused_data
    return text


@pytest.mark.parametrize("suffix", ["gz", "xz", "bz2"])
def test_each_ending_completes_the_stream(suffix):
    rng, written = random.Random(1), []
    write = compressing(lambda *pair: written.append(pair), compressor(f"p.{suffix}"))
    chunks = [b"", b"header\n", b"", rng.randbytes(70_000), b"rup >= 1 ;\n" * 30_000]
    chunks += [rng.randbytes(size) for size in range(1, 6)]
    for count, chunk in enumerate(chunks, 1):
        ending = b"" if count % 3 == 0 else b"end %d\n" % count
        write(chunk, ending)
        data = b"".join(piece for piece, _ in written) + written[-1][1]
        assert only_stream(suffix, data) == b"".join(chunks[:count]) + ending


@pytest.mark.parametrize("suffix", ["gz", "xz"])
def test_the_ending_does_not_grow_with_the_number_of_chunks(suffix):
    sizes = []
    write = compressing(lambda _, ending: sizes.append(len(ending)), compressor(f"p.{suffix}"))
    for _ in range(200):
        write(b"pol 1 ;\n", b"end\n")
    assert max(sizes) <= sizes[0] + 8


@pytest.mark.parametrize("suffix", ["gz", "xz"])
def test_a_chunk_that_was_not_written_leaves_no_trace(suffix):
    written = []

    def output(piece, ending):
        if len(piece) > 1000:
            raise MemoryError
        written.append((piece, ending))

    write = compressing(output, compressor(f"p.{suffix}"))
    write(b"one ", b"")
    with pytest.raises(MemoryError):
        write(random.Random(1).randbytes(2000), b"")
    write(b"two ", b"end")
    assert only_stream(suffix, written[0][0] + b"".join(written[1])) == b"one two end"
