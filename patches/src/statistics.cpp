#include "statistics.h"

#include <chrono>
#include <cstdio>

#include "hooks.h"
#include "output.h"

namespace optbase {

Statistics statistics;

namespace {

using Clock = std::chrono::steady_clock;

optbase_phase current = OPTBASE_OTHER;
Clock::time_point entered = Clock::now();
double seconds[OPTBASE_SOLVE + 1];

}  // namespace

void enterPhase(optbase_phase phase) {
    const Clock::time_point now = Clock::now();
    seconds[current] += std::chrono::duration<double>(now - entered).count();
    entered = now;
    current = phase;
}

void countVariable() { statistics.variables++; }

void countClause(int literals) {
    statistics.clauses++;
    statistics.literals += literals;
}

void countBase(int cached, int proved) {
    (cached ? statistics.basesCached : statistics.basesSearched)++;
    if (!cached && !proved) statistics.basesUnproved++;
}

void printStatistics() {
    enterPhase(OPTBASE_OTHER);
    char text[512];
    snprintf(text, sizeof text,
             "c stat variables %lld\nc stat clauses %lld\nc stat literals %lld\n"
             "c stat base_seconds %.6f\nc stat encode_seconds %.6f\nc stat solve_seconds %.6f\n"
             "c stat bases_searched %lld\nc stat bases_cached %lld\nc stat bases_unproved %lld\n",
             statistics.variables, statistics.clauses, statistics.literals, seconds[OPTBASE_BASE],
             seconds[OPTBASE_ENCODE], seconds[OPTBASE_SOLVE], statistics.basesSearched,
             statistics.basesCached, statistics.basesUnproved);
    printLines(text);
}

}  // namespace optbase
