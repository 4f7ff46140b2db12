// Where MiniSat+'s own search for a base meets the plugin's. hooks.h declares the rest.
#ifndef OPTBASE_BASES_H
#define OPTBASE_BASES_H

#include "hooks.h"

namespace optbase {

// MiniSat+'s own search, for the compact encoding. The text lives until the next call.
const char* stockBaseAsText(const char* coefficients);

}  // namespace optbase

#endif
