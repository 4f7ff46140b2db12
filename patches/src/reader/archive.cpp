#include "archive.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>

#include <algorithm>
#include <new>
#include <vector>

#include "characters.h"
#include "input_error.h"

namespace optbase {
namespace {

constexpr std::size_t chunkBytes = 1 << 20;

enum class Step { More, End, Damaged };

Step stepOf(int result, int more, int end, int outOfMemory) {
    if (result == outOfMemory) throw std::bad_alloc();
    return result == more ? Step::More : result == end ? Step::End : Step::Damaged;
}

// The three libraries name the fields of their streams alike.
struct Gzip {
    static constexpr const char* name = "gzip";
    z_stream stream{};

    Gzip() {
        constexpr int gzipWrapper = 16;
        if (inflateInit2(&stream, gzipWrapper + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    }
    ~Gzip() { inflateEnd(&stream); }
    Step step() { return stepOf(inflate(&stream, Z_NO_FLUSH), Z_OK, Z_STREAM_END, Z_MEM_ERROR); }
};

struct Bzip2 {
    static constexpr const char* name = "bzip2";
    bz_stream stream{};

    Bzip2() {
        if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
    }
    ~Bzip2() { BZ2_bzDecompressEnd(&stream); }
    Step step() { return stepOf(BZ2_bzDecompress(&stream), BZ_OK, BZ_STREAM_END, BZ_MEM_ERROR); }
};

struct Xz {
    static constexpr const char* name = "xz";
    lzma_stream stream{};

    Xz() {
        if (lzma_stream_decoder(&stream, UINT64_MAX, 0) != LZMA_OK) throw std::bad_alloc();
    }
    ~Xz() { lzma_end(&stream); }
    Step step() {
        return stepOf(lzma_code(&stream, LZMA_RUN), LZMA_OK, LZMA_STREAM_END, LZMA_MEM_ERROR);
    }
};

// An archive is one stream or several, each perhaps padded with zeros.
template <class Decoder>
std::string decompress(std::string& data, const std::string& source) {
    std::string text;
    std::vector<char> chunk(chunkBytes);
    for (std::size_t at = 0; at != data.npos; at = data.find_first_not_of('\0', at)) {
        Decoder decoder;
        auto& stream = decoder.stream;
        for (Step step = Step::More; step != Step::End;) {
            const std::size_t offered = std::min(data.size() - at, chunkBytes);
            stream.next_in = reinterpret_cast<decltype(stream.next_in)>(data.data() + at);
            stream.avail_in = offered;
            stream.next_out = reinterpret_cast<decltype(stream.next_out)>(chunk.data());
            stream.avail_out = chunkBytes;
            step = decoder.step();
            const std::size_t produced = chunkBytes - stream.avail_out;
            if (step == Step::Damaged || (step == Step::More && offered == 0 && produced == 0))
                throw InputError(source + ":1:1: the " + Decoder::name +
                                 " archive is truncated or damaged");
            at += offered - stream.avail_in;
            text.append(chunk.data(), produced);
            if (startsWithZeros(text)) return text;
            checkTextSize(text.size(), source);
        }
    }
    return text;
}

InputError otherArchive(const std::string& kind, const std::string& source) {
    return InputError(
        source + ":1:1: this is a " + kind + " archive: unpack it, or use gzip, bzip2 or xz", true);
}

}  // namespace

std::string unpack(std::string data, const std::string& source) {
    if (startsWith(data, "\x1F\x8B")) return decompress<Gzip>(data, source);
    if (startsWith(data, "BZh")) return decompress<Bzip2>(data, source);
    if (startsWith(data, {"\3757zXZ\0", 6})) return decompress<Xz>(data, source);
    if (startsWith(data, "PK\x03\x04")) throw otherArchive("zip", source);
    if (startsWith(data, "\x28\xB5\x2F\xFD")) throw otherArchive("zstd", source);
    return data;
}

}  // namespace optbase
