// Checking an option's value. Each check throws BadValue, which says what was expected.
#ifndef OPTBASE_OPTION_VALUES_H
#define OPTBASE_OPTION_VALUES_H

#include <stdexcept>
#include <string>
#include <vector>

namespace optbase {

struct BadValue : std::runtime_error {
    using std::runtime_error::runtime_error;
};

std::vector<std::string> split(const std::string& text, char separator);

// `choices` are written "a|b|c".
void checkChoice(const std::string& value, const std::string& choices);

void checkInteger(const std::string& value);

template <int least>
void checkAtLeast(const std::string& value) {
    checkInteger(value);
    if (atof(value.c_str()) < least)
        throw BadValue("an integer of at least " + std::to_string(least));
}

// A finite number that is not negative.
void checkReal(const std::string& value);

void checkSeconds(const std::string& value);
void checkHowMany(const std::string& value);
void checkNames(const std::string& value);
void checkThreads(const std::string& value);
void checkFileName(const std::string& value);
void checkBase(const std::string& value);
void checkCost(const std::string& value);
void checkSearches(const std::string& value);

}  // namespace optbase

#endif
