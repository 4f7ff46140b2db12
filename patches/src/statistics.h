// What --stats prints.
#ifndef OPTBASE_STATISTICS_H
#define OPTBASE_STATISTICS_H

#include "plugin.h"

namespace optbase {

struct Statistics {
    long long variables = 0, clauses = 0, literals = 0;
    long long basesSearched = 0, basesCached = 0, basesUnproved = 0;
};

extern Statistics statistics;

// From now on, time counts toward this phase.
void enterPhase(optbase_phase phase);

void countBase(int cached, int proved);

// Allocates nothing, so that it can follow a signal.
void printStatistics();

}  // namespace optbase

#endif
