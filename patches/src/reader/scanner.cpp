#include "scanner.h"

#include <algorithm>
#include <cstdio>

#include "characters.h"

namespace optbase {
namespace {

// The bytes of an exponent's start, such as `e5` or `E-3`; or zero.
std::size_t exponentLength(const char* at) {
    if ((*at | 0x20) != 'e') return 0;
    if (isDigit(at[1])) return 2;
    return (at[1] == '+' || at[1] == '-') && isDigit(at[2]) ? 3 : 0;
}

// Past `.0` or `.00`, which change nothing; but `1.000` may mean a thousand.
const char* skipZeroDecimals(const char* at) {
    if (*at != '.') return at;
    const char* end = at + 1;
    while (*end == '0') ++end;
    const auto zeros = end - at - 1;
    return zeros == 0 || zeros == 3 || isDigit(*end) ? at : end;
}

bool joinsName(const char* at) {
    if (*at == '.' || *at == '#') return isWordCharacter(at[1]);
    if (*at == '^') return isAsciiLetter(at[1]) || isOneOf(at[1], "([{");
    return *at == '\'' || *at == '@';
}

bool fitsInBrackets(char c) { return c > ' ' && c < '\x7F' && !isOneOf(c, ";<>="); }

std::string hexadecimal(const char* format, unsigned value) {
    char digits[16];
    std::snprintf(digits, sizeof digits, format, value);
    return digits;
}

}  // namespace

bool isLetterAndIndex(std::string_view name) {
    return isAlpha(name[0]) && std::all_of(name.begin() + 1, name.end(), isDigit);
}

InputError Scanner::error(const char* at, const std::string& cause, bool unsupported) const {
    return InputError(placeOf(at) + ": " + cause, unsupported);
}

InputError Scanner::expected(const std::string& what) const {
    if (kind == Kind::End)
        return error(previousEnd, "expected " + what + ", found the end of the file");
    return error(start, "expected " + what + ", found " + quote({start, size_t(end - start)}));
}

void Scanner::advance() {
    previousEnd = end;
    start = skipSpace(end);
    if (isDigit(*start)) return takeNumber();
    if (letterLength(start)) return takeName();
    if (start == text.data() + text.size()) return take(Kind::End, 0);
    const bool orEqual = start[1] == '=';
    switch (*start) {
    case '+': return take(Kind::Plus, 1);
    case '-': return take(Kind::Minus, 1);
    case '~': return take(Kind::Tilde, 1);
    case '*': return take(Kind::Star, 1);
    case ';': return take(Kind::Semicolon, 1);
    case '[': return take(Kind::Open, 1);
    case ']': return take(Kind::Close, 1);
    case '=': return takeRelation(Comparison::Equal, 1 + orEqual);
    case '>': return takeRelation(orEqual ? Comparison::AtLeast : Comparison::Above, 1 + orEqual);
    case '<': return takeRelation(orEqual ? Comparison::AtMost : Comparison::Below, 1 + orEqual);
    default: return takeOther();
    }
}

const char* Scanner::skipSpace(const char* at) {
    startsLine = at == text.data();
    for (;;) {
        if (*at == ' ' || *at == '\t' || *at == '\f' || *at == '\v') {
            ++at;
        } else if (*at == '\n') {
            startsLine = true;
            ++line;
            ++at;
        } else if (*at == '*' && (startsLine || kind == Kind::Semicolon)) {
            at = text.data() + std::min(text.find('\n', at - text.data()), text.size());
        } else if (*at & 0x80 && isUnicodeBlank(decodeUtf8(at).code)) {
            at += decodeUtf8(at).length;
        } else {
            return at;
        }
    }
}

void Scanner::take(Kind taken, std::size_t length) {
    kind = taken;
    word = {start, length};
    end = start + length;
}

void Scanner::takeRelation(Comparison taken, std::size_t length) {
    comparison = taken;
    take(Kind::Relation, length);
}

void Scanner::takeNumber() {
    std::size_t length = 1;
    while (isDigit(start[length]) && length <= maxDigits) ++length;
    if (length > maxDigits)
        throw error(start,
                    "the number is longer than the limit of " + std::to_string(maxDigits) +
                        " digits",
                    true);
    take(Kind::Number, length);
    if (*end == ' ') return;
    end = skipZeroDecimals(end);
    if (*end == '.' || (isOneOf(*end, ",/_'") && isDigit(end[1])) || exponentLength(end))
        throw notInteger();
}

InputError Scanner::notInteger() const {
    constexpr std::size_t morePartsThanAreShown = 50;
    const char* at = start;
    for (std::size_t part = 0; part < morePartsThanAreShown; ++part)
        at += isDigit(*at) || isOneOf(*at, ".,/_'") ? 1 : exponentLength(at);
    return error(start, quote({start, size_t(at - start)}) +
                            " is not a plain integer: scale it, and write digits only");
}

void Scanner::takeName() {
    take(Kind::Name, nameEnd(start) - start);
    const char* next = end;
    while (*next == ' ' || *next == '\t') ++next;
    if (*next == ':') {
        kind = Kind::Label;
        end = next + 1;
    } else if (*end == '-' && letterLength(end + 1)) {
        const std::string_view right(end + 1, nameEnd(end + 1) - (end + 1));
        if (!isLetterAndIndex(word) || !isLetterAndIndex(right))
            throw error(start,
                        quote({start, word.size() + 1 + right.size()}) +
                            R"( is ambiguous: put spaces around "-", or write "_" in a name)");
    }
}

const char* Scanner::nameEnd(const char* name) const {
    std::size_t length = 0, depth = 0;
    while (length <= maxNameBytes) {
        const char* at = name + length;
        if (isWordCharacter(*at)) {
            ++length;
        } else if (*at == ' ') {
            break;
        } else if (isOneOf(*at, "([{")) {
            ++length, ++depth;
        } else if (depth > 0 && isOneOf(*at, ")]}")) {
            ++length, --depth;
        } else if (depth > 0 ? fitsInBrackets(*at) : joinsName(at)) {
            ++length;
        } else if (letterLength(at)) {
            length += letterLength(at);
        } else {
            break;
        }
    }
    if (length > maxNameBytes)
        throw error(name,
                    "the name is longer than the limit of " + std::to_string(maxNameBytes) +
                        " bytes",
                    true);
    if (depth > 0)
        throw error(name, "the name " + quote({name, length}) +
                              " leaves a bracket open: names hold no spaces");
    return name + length;
}

void Scanner::takeOther() {
    if (*start == '!' && start[1] == '=') return takeRelation(Comparison::Unequal, 2);
    if (*start == '@' && isWordCharacter(start[1]))
        return take(Kind::Label, nameEnd(start + 1) - start);
    const auto [code, length] = decodeUtf8(start);
    switch (code) {
    case U'\u2212': return take(Kind::Minus, length);
    case U'\u2260': return takeRelation(Comparison::Unequal, length);
    case U'\u2264': return takeRelation(Comparison::AtMost, length);
    case U'\u2265': return takeRelation(Comparison::AtLeast, length);
    default: throw stray();
    }
}

InputError Scanner::stray() const {
    const auto [code, length] = decodeUtf8(start);
    if (length == 0)
        return error(start, "the byte " + hexadecimal("0x%02X", *start & 0xFF) +
                                " is not UTF-8: save the file as UTF-8");
    if (*start == '.' && isDigit(start[1])) return notInteger();
    if (code < '!' || code > '~')
        return error(start, "unexpected character " + hexadecimal("U+%04X", code));
    const char* cure = isOneOf(*start, "#%/") ? R"(: a comment starts with "*")" : "";
    return error(start, "unexpected " + quote({start, 1}) + cure);
}

}  // namespace optbase
