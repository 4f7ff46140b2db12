// The solver's side of the plugin. Python starts at the first of these calls.
#ifndef OPTBASE_PLUGIN_H
#define OPTBASE_PLUGIN_H

#include <string>

extern "C" {
#include "plugin_api.h"
}

namespace optbase {

class Frontend;

// The radices that the search in Python finds, as text. Not yet checked.
std::string searchBaseInPython(const std::string& coefficients);

// Gives the engine the clauses of every constraint, and of -goal.
void encodeInPython(Frontend& frontend);

// Encodes and solves, until the optimum is proved or one solution is enough.
void solveInPython(Frontend& frontend);

}  // namespace optbase

#endif
