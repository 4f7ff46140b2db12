#include "option_values.h"

#include <climits>
#include <cmath>
#include <cstdlib>

#include "plugin.h"

namespace optbase {

std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> parts(1);
    for (char c : text) {
        if (c == separator) parts.emplace_back();
        else parts.back() += c;
    }
    return parts;
}

void checkChoice(const std::string& value, const std::string& choices) {
    std::string listed;
    for (const std::string& choice : split(choices, '|')) {
        if (choice == value) return;
        listed += (listed.empty() ? "" : ", ") + choice;
    }
    throw BadValue("one of " + listed);
}

void checkInteger(const std::string& value) {
    const size_t start = value[0] == '+' || value[0] == '-';
    if (start == value.size() || value.find_first_not_of("0123456789", start) != value.npos)
        throw BadValue("an integer");
}

void checkReal(const std::string& value) {
    char* end = nullptr;
    const double number = std::strtod(value.c_str(), &end);
    if (value.empty() || *end || !std::isfinite(number) || number < 0)
        throw BadValue("a number that is not negative");
}

void checkSeconds(const std::string& value) {
    checkReal(value);
    if (atof(value.c_str()) == 0) throw BadValue("a number of seconds above 0");
}

void checkThreads(const std::string& value) {
    const bool isNumber = value.find_first_not_of("0123456789") == value.npos;
    const double count = isNumber ? atof(value.c_str()) : 0;
    if (value != "auto" && (count < 1 || count > 1024))
        throw BadValue("auto, or a number from 1 to 1024");
}

void checkHowMany(const std::string& value) {
    const bool isNumber = value.find_first_not_of("0123456789") == value.npos;
    if (value != "all" && !(isNumber && atof(value.c_str()) >= 1))
        throw BadValue("all, or a number of at least 1");
}

void checkNames(const std::string& value) {
    if (value.find_first_not_of(", ") == value.npos) throw BadValue("names of variables");
}

void checkFileName(const std::string& value) {
    if (value.empty()) throw BadValue("a file name");
}

void checkBase(const std::string& value) {
    try {
        if (!isdigit(static_cast<unsigned char>(value[0])))
            return checkChoice(value, "hashbb|bb|dfshp|binary|stock");
        for (const std::string& radix : split(value, ',')) {
            checkAtLeast<2>(radix);
            if (atof(radix.c_str()) > INT_MAX) throw BadValue("a smaller radix");
        }
    } catch (const BadValue&) {
        throw BadValue(
            "one of hashbb, bb, dfshp, binary, stock, or radices from 2 to 2147483647 "
            "such as 2,3,5");
    }
}

void checkCost(const std::string& value) {
    const size_t colon = value.rfind(':');
    if (colon != value.npos && colon > 0 && colon + 1 < value.size()) return;
    try {
        checkChoice(value, "clauses|num_comp|sum_carry|sum_digits");
    } catch (const BadValue& names) {
        throw BadValue(std::string(names.what()) + ", FILE.py:CLASS or MODULE:CLASS");
    }
}

void checkSearches(const std::string& value) {
    std::string names;
    for (const std::string& line : split(listSearches(), '\n'))
        names += (names.empty() ? "" : "|") + split(line, ' ')[0];
    for (const std::string& name : split(value, ',')) checkChoice(name, names);
}

}  // namespace optbase
