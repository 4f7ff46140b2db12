// The calls into Python. Each starts it if need be, and ends the run if that fails.
#ifndef OPTBASE_PLUGIN_H
#define OPTBASE_PLUGIN_H

#include <string>

namespace optbase {

// Reads the input, and then solves it or does what else the options ask.
void runPlugin();

std::string searchBaseInPython(const std::string& coefficients);
void tellSumToPython(const char* form, const std::string& coefficients, const std::string& base);

// A line "NAME SUMMARY" for each search.
std::string listSearches();

}  // namespace optbase

#endif
