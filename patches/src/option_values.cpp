#include "option_values.h"

#include <climits>
#include <cmath>
#include <cstdlib>

namespace optbase {

std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> parts(1);
    for (char c : text) {
        if (c == separator) parts.emplace_back();
        else parts.back() += c;
    }
    return parts;
}

std::string parseChoice(const std::string& value, const std::string& choices) {
    std::string listed;
    for (const std::string& choice : split(choices, '|')) {
        if (choice == value) return value;
        listed += (listed.empty() ? "" : ", ") + choice;
    }
    throw BadValue("one of " + listed);
}

mpz_class parseInteger(const std::string& value) {
    const size_t start = value[0] == '+' || value[0] == '-';
    if (start == value.size() || value.find_first_not_of("0123456789", start) != value.npos)
        throw BadValue("an integer");
    return mpz_class(value.substr(value[0] == '+'), 10);
}

long long parseLimit(const std::string& value, long least) {
    const mpz_class limit = parseInteger(value);
    if (limit < least) throw BadValue("an integer of at least " + std::to_string(least));
    return limit.fits_slong_p() ? limit.get_si() : LLONG_MAX;
}

double parseReal(const std::string& value) {
    char* end = nullptr;
    const double number = std::strtod(value.c_str(), &end);
    if (value.empty() || *end || !std::isfinite(number) || number < 0)
        throw BadValue("a number that is not negative");
    return number;
}

std::vector<int> parseRadices(const std::string& value) {
    std::vector<int> radices;
    for (const std::string& part : split(value, ',')) {
        const long long radix = parseLimit(part, 2);
        if (radix > INT_MAX) throw BadValue("a smaller radix");
        radices.push_back(static_cast<int>(radix));
    }
    return radices;
}

}  // namespace optbase
