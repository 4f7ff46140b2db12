// Reading an option's value. Each function throws BadValue, which says what was expected.
#ifndef OPTBASE_OPTION_VALUES_H
#define OPTBASE_OPTION_VALUES_H

#include <stdexcept>
#include <string>
#include <vector>

#include <gmpxx.h>

namespace optbase {

struct BadValue : std::runtime_error {
    using std::runtime_error::runtime_error;
};

std::vector<std::string> split(const std::string& text, char separator);

// `value` if it is one of `choices`, which are written "a|b|c".
std::string parseChoice(const std::string& value, const std::string& choices);

mpz_class parseInteger(const std::string& value);

// An integer of at least `least`. Any beyond a machine word is as good as the largest.
long long parseLimit(const std::string& value, long least);

// A finite number that is not negative.
double parseReal(const std::string& value);

std::vector<int> parseRadices(const std::string& value);

}  // namespace optbase

#endif
