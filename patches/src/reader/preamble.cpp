#include "preamble.h"

#include <algorithm>

#include "characters.h"

namespace optbase {
namespace {

constexpr std::uint64_t largestCount = 1'000'000'000'000'000'000;
constexpr std::size_t sniffedBytes = 1 << 16;

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

void skipBlanks(std::string_view& line) {
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
}

// Takes blanks, the word in any case, and blanks again; or nothing.
bool takeWord(std::string_view& line, std::string_view word) {
    std::string_view rest = line;
    skipBlanks(rest);
    if (!equalsInAnyCase(rest.substr(0, word.size()), word)) return false;
    line = rest.substr(word.size());
    skipBlanks(line);
    return true;
}

std::uint64_t takeCount(std::string_view& line) {
    std::uint64_t count = 0;
    for (; !line.empty() && isDigit(line[0]); line.remove_prefix(1))
        count = std::min(10 * count + (line[0] - '0'), largestCount);
    return count;
}

const char* formatOf(std::string_view line) {
    const auto starts = [line](std::string_view word) {
        std::string_view rest = line;
        return takeWord(rest, word);
    };
    const auto is = [line](std::string_view word) {
        std::string_view rest = line;
        return takeWord(rest, word) && rest.empty();
    };
    if (starts("p cnf ") || starts("p wcnf ")) return "DIMACS";
    if (starts("\\") || starts("/*") || is("minimize") || is("minimise") || is("maximize") ||
        is("maximise") || is("subject to"))
        return "LP";
    return is("rows") ? "MPS" : nullptr;
}

}  // namespace

Header readHeader(const Scanner& scanner) {
    std::string_view comments = scanner.text.substr(0, scanner.start - scanner.text.data());
    while (!comments.empty()) {
        std::string_view line = takeLine(comments);
        if (!takeWord(line, "*") || !takeWord(line, "#variable") || !takeWord(line, "=")) continue;
        const char* digits = line.data();
        const std::uint64_t variables = takeCount(line);
        if (line.data() == digits)
            throw scanner.error(digits, R"(expected a count after "#variable=")");
        if (variables > maxVariables) throw tooManyVariables(scanner, digits);
        const bool counted = takeWord(line, "#constraint") && takeWord(line, "=");
        return {int(variables), counted ? takeCount(line) : 0};
    }
    return {};
}

InputError tooManyVariables(const Scanner& scanner, const char* at) {
    return scanner.error(
        at, "there are more variables than the limit of " + std::to_string(maxVariables), true);
}

std::optional<InputError> otherFormat(const Scanner& scanner) {
    for (std::string_view rest = scanner.text.substr(0, sniffedBytes); !rest.empty();) {
        const std::string_view line = takeLine(rest);
        if (const char* format = formatOf(line))
            return scanner.error(line.data(), std::string("this looks like the ") + format +
                                                  " format: convert it to OPB");
    }
    return std::nullopt;
}

}  // namespace optbase
