#include "input_error.h"

#include <algorithm>

namespace optbase {
namespace {

constexpr std::size_t quotedBytes = 40;

bool startsCharacter(char byte) { return (byte & 0xC0) != 0x80; }

}  // namespace

std::string place(const std::string& source, std::string_view text, std::size_t offset) {
    const std::string_view before = text.substr(0, offset);
    const std::string_view inLine = before.substr(before.rfind('\n') + 1);
    const auto line = std::count(before.begin(), before.end(), '\n') + 1;
    const auto column = std::count_if(inLine.begin(), inLine.end(), startsCharacter) + 1;
    return source + ":" + std::to_string(line) + ":" + std::to_string(column);
}

std::string quote(std::string_view text) {
    if (text.size() <= quotedBytes) return '"' + std::string(text) + '"';
    std::size_t length = quotedBytes;
    while (length > 0 && !startsCharacter(text[length])) --length;
    return '"' + std::string(text.substr(0, length)) + "...\"";
}

void checkTextSize(std::uint64_t bytes, const std::string& source) {
    if (bytes <= maxTextGiB << 30) return;
    throw InputError(source + ":1:1: the text is longer than the limit of " +
                         std::to_string(maxTextGiB) + " GiB",
                     true);
}

}  // namespace optbase
