// What --stats prints.
#ifndef OPTBASE_STATISTICS_H
#define OPTBASE_STATISTICS_H

extern "C" {
#include "plugin_api.h"
}

namespace optbase {

// From now on, time counts toward this timer.
void switchTimer(optbase_timer timer);

// The counter of this name, which starts at 0.
long long* statistic(const char* name);

// Adds to the counts of clauses and literals.
void countClauses(const int* literals, size_t length);

// What every search counts, in the order of the plugin's `solve`.
constexpr const char* engineCounters[] = {"restarts", "conflicts", "decisions", "propagations"};

// Those and the CPU time, as lines that start with `mark`. Allocates nothing.
void printCounters(const char* mark);

// Allocates nothing, so that it can follow a signal.
// `format` takes a name and a value, both as strings.
void printStatistics(const char* format, const char* separator = "");

}  // namespace optbase

#endif
