// The searches that need no Python: MiniSat+'s own descent, and the list of all solutions.
#ifndef OPTBASE_CLASSIC_SEARCH_H
#define OPTBASE_CLASSIC_SEARCH_H

#include "frontend.h"

namespace optbase {

// Encodes the constraints and -goal as MiniSat+ 1.0 does.
void encodeClassically(Frontend& frontend);

// Solves, and encodes the objective anew below each solution, until none is better.
void descendClassically(Frontend& frontend);

void listSolutions(Frontend& frontend);

}  // namespace optbase

#endif
