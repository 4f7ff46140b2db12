#include "statistics.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <list>
#include <string>

#include "hooks.h"
#include "output.h"

namespace optbase {
namespace {

using Clock = std::chrono::steady_clock;

optbase_timer current = OPTBASE_OTHER;
Clock::time_point switched = Clock::now();
double seconds[OPTBASE_SOLVE + 1];

std::list<std::pair<std::string, long long>> counters = {
    {"variables", 0},      {"clauses", 0},      {"literals", 0},
    {"bases_searched", 0}, {"bases_cached", 0}, {"bases_unproved", 0}};
long long &variables = *statistic("variables"), &clauses = *statistic("clauses"),
          &literals = *statistic("literals");

}  // namespace

void switchTimer(optbase_timer timer) {
    const Clock::time_point now = Clock::now();
    seconds[current] += std::chrono::duration<double>(now - switched).count();
    switched = now;
    current = timer;
}

long long* statistic(const char* name) {
    for (auto& counter : counters)
        if (counter.first == name) return &counter.second;
    const SignalsHeld held;
    return &counters.emplace_back(name, 0).second;
}

void countVariable() { variables++; }

void countClause(int size) {
    clauses++;
    literals += size;
}

void countClauses(const int* words, size_t length) {
    const auto ends = std::count(words, words + length, 0);
    clauses += ends;
    literals += length - ends;
}

void printStatistics() {
    switchTimer(OPTBASE_OTHER);
    char text[256];
    for (const auto& [name, value] : counters) {
        snprintf(text, sizeof text, "c stat %s %lld\n", name.c_str(), value);
        printLines(text);
        if (&value != &literals) continue;
        snprintf(text, sizeof text,
                 "c stat base_seconds %.6f\nc stat encode_seconds %.6f\n"
                 "c stat solve_seconds %.6f\n",
                 seconds[OPTBASE_BASE], seconds[OPTBASE_ENCODE], seconds[OPTBASE_SOLVE]);
        printLines(text);
    }
}

}  // namespace optbase
