// The classic path: MiniSat+'s own normaliser and encoders. See optbase_host in plugin_api.h.
#ifndef OPTBASE_CLASSIC_H
#define OPTBASE_CLASSIC_H

extern "C" {
#include "plugin_api.h"
}

namespace optbase {

// Takes in the problem over the declared variables, and propagates. `objective` has one row.
void normalise(const optbase_rows* constraints, const optbase_rows* objective);

// The base of the objective, and of each constraint that is no clause.
void printBases();

// Encodes every constraint, in the form that the flags name.
void encode();

// Encodes that the objective's sum is at most this.
void boundObjective(const char* upper);

}  // namespace optbase

#endif
