#include "text.h"

#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "archive.h"
#include "characters.h"
#include "input_error.h"

namespace optbase {
namespace {

bool isStandardInput(const char* path) { return std::strcmp(path, "-") == 0; }

InputError cannotRead(const std::string& source) {
    const char* cause = std::strerror(errno);
    return InputError(source + ": cannot read: " + cause);
}

std::string drain(std::FILE* file, const std::string& source) {
    std::string data;
    struct stat status;
    if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
        checkTextSize(status.st_size, source);
        data.reserve(status.st_size);
    }
    char chunk[1 << 16];
    while (!std::feof(file) && !startsWithZeros(data)) {
        data.append(chunk, std::fread(chunk, 1, sizeof chunk, file));
        if (std::ferror(file) && errno != EINTR) throw cannotRead(source);
        if (std::ferror(file)) std::clearerr(file);
        checkTextSize(data.size(), source);
    }
    return data;
}

std::string readBytes(const char* path, const std::string& source) {
    if (isStandardInput(path)) return drain(stdin, source);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path, "rb"), std::fclose);
    if (!file) throw cannotRead(source);
    return drain(file.get(), source);
}

// Drops a byte-order mark and DOS's end-of-file mark, and ends every line in LF.
void tidy(std::string& text) {
    if (startsWith(text, "\xEF\xBB\xBF")) text.erase(0, 3);
    if (!text.empty() && text.back() == '\x1A') text.pop_back();
    std::size_t kept = text.find('\r');
    if (kept == text.npos) return;
    for (std::size_t at = kept; at < text.size(); ++at) {
        if (text[at] != '\r')
            text[kept++] = text[at];
        else if (text[at + 1] != '\n')
            text[kept++] = '\n';
    }
    text.resize(kept);
}

void appendUtf8(std::string& text, char32_t code) {
    const int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    constexpr unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    text += char(leads[trailing] | code >> 6 * trailing);
    for (int i = trailing - 1; i >= 0; --i) text += char(0x80 | (code >> 6 * i & 0x3F));
}

std::string fromUtf16(std::string_view data, bool bigEndian, const std::string& source) {
    const auto unit = [&](std::size_t at) -> char32_t {
        const unsigned char high = data[at + !bigEndian], low = data[at + bigEndian];
        return high << 8 | low;
    };
    std::string text;
    std::size_t at = 0;
    for (; at + 2 <= data.size(); at += 2) {
        char32_t code = unit(at);
        if (code >= 0xD800 && code <= 0xDFFF) {
            if (code >= 0xDC00 || at + 4 > data.size() || (unit(at + 2) & 0xFC00) != 0xDC00) break;
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
        }
        appendUtf8(text, code);
    }
    if (at == data.size()) return text;
    tidy(text);
    throw InputError(place(source, text, text.size()) +
                     ": the UTF-16 text is truncated or damaged");
}

}  // namespace

std::string sourceName(const char* path) { return isStandardInput(path) ? "<stdin>" : path; }

std::string readText(const char* path) {
    const std::string source = sourceName(path);
    std::string text = unpack(readBytes(path, source), source);
    if (text.size() >= 2) {
        // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
        if (startsWith(text, "\xFF\xFE") || (text[0] && !text[1]))
            text = fromUtf16(text, false, source);
        else if (startsWith(text, "\xFE\xFF") || (text[1] && !text[0]))
            text = fromUtf16(text, true, source);
    }
    tidy(text);
    return text;
}

}  // namespace optbase
