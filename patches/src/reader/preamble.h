// What a file's first lines tell: the header's counts, or that it is in another format.
// Mirrors python/optbase/opb/preamble.py.
#pragma once

#include <cstdint>
#include <optional>

#include "scanner.h"

namespace optbase {

struct Header {
    int variables = 0;
    std::uint64_t constraints = 0;
};

// The counts in the comments before the scanner's token, which is the file's first.
Header readHeader(const Scanner& scanner);

InputError tooManyVariables(const Scanner& scanner, const char* at);

// A better error for a file that failed to parse, if it shows the marks of another format.
std::optional<InputError> otherFormat(const Scanner& scanner);

}  // namespace optbase
