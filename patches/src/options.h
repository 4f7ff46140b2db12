// The command line. MiniSat+'s own options are also in the opt_* variables of its Main.h.
#ifndef OPTBASE_OPTIONS_H
#define OPTBASE_OPTIONS_H

#include <string>

namespace optbase {

// Checks and stores every option. Exits on --help, --version and any error.
void parseOptions(int argc, char** argv);

// The value that the table in options.cpp stores under this name; "" if none is set.
const std::string& option(const std::string& name);

}  // namespace optbase

#endif
