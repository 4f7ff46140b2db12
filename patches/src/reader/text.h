// From a file's bytes to UTF-8 text whose lines end in LF. Mirrors python/optbase/opb/text.py.
#pragma once

#include <string>

namespace optbase {

// What messages call the file.
std::string sourceName(const char* path);

// The text of a file, or of standard input for "-". Throws InputError.
std::string readText(const char* path);

}  // namespace optbase
