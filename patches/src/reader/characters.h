// Classes of characters, the same in every locale.
#pragma once

#include <cstddef>
#include <string_view>

namespace optbase {

inline bool isDigit(char c) { return c >= '0' && c <= '9'; }
inline bool isAlpha(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
inline bool isAsciiLetter(char c) { return isAlpha(c) || c == '_' || c == '$'; }
inline bool isWordCharacter(char c) { return isAsciiLetter(c) || isDigit(c); }
inline bool isOneOf(char c, std::string_view set) { return set.find(c) != set.npos; }

inline bool startsWith(std::string_view text, std::string_view prefix) {
    return text.substr(0, prefix.size()) == prefix;
}

inline bool equalsInAnyCase(std::string_view text, std::string_view lowerCase) {
    if (text.size() != lowerCase.size()) return false;
    for (std::size_t i = 0; i < text.size(); ++i)
        if ((isAlpha(text[i]) ? text[i] | 0x20 : text[i]) != lowerCase[i]) return false;
    return true;
}

// No text starts with four zero bytes. Reading stops there, since /dev/zero never ends.
inline bool startsWithZeros(std::string_view data) { return startsWith(data, {"\0\0\0\0", 4}); }

struct Character {
    char32_t code;
    std::size_t length;  // Zero where the bytes are not UTF-8.
};

// The character at `at`, in a text that ends with a zero byte.
inline Character decodeUtf8(const char* at) {
    const unsigned char lead = *at;
    if (lead < 0x80) return {lead, 1};
    if (lead < 0xC2 || lead > 0xF4) return {0, 0};
    const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    char32_t code = lead & (0x7F >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if ((at[i] & 0xC0) != 0x80) return {0, 0};
        code = code << 6 | (at[i] & 0x3F);
    }
    const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    if (overlong || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return {0, 0};
    return {code, length};
}

inline bool isUnicodeBlank(char32_t code) {
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200B) || code == 0x202F ||
           code == 0x3000 || code == 0xFEFF;
}

// The bytes of the letter at `at`, or zero. Blocks of punctuation and symbols hold no letters.
inline std::size_t letterLength(const char* at) {
    if (!(*at & 0x80)) return isAsciiLetter(*at);
    const auto [code, length] = decodeUtf8(at);
    const bool letter = (code >= 0xC0 && code <= 0x1FFF && code != 0xD7 && code != 0xF7) ||
                        (code >= 0x2080 && code <= 0x209C) || (code >= 0x2C00 && code <= 0x2FFF) ||
                        (code >= 0x3040 && code <= 0xFDFF) || code >= 0x10000;
    return letter ? length : 0;
}

}  // namespace optbase
