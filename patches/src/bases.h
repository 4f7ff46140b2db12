// Bases for MiniSat+'s own sorter encoding; hooks.h declares what the patches call.
#ifndef OPTBASE_BASES_H
#define OPTBASE_BASES_H

#include "frontend.h"

namespace optbase {

// The base of a --base that needs no Python: binary, stock or a list of radices.
void fixedBase(vec<Int>& coefficients, vec<int>& base);

// --bases-only: a line for the objective and for each constraint that is not a clause.
void printBases(Frontend& frontend);

}  // namespace optbase

#endif
