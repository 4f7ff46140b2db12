// The statements of OPB and WBO. Mirrors python/optbase/opb/parser.py, message for message.
#pragma once

#include "problem.h"

namespace optbase {

// The problem in a file, or on standard input for "-". Throws InputError or std::bad_alloc.
Problem readProblem(const char* path);

}  // namespace optbase
