#include "statistics.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>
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

void printCounters(const char* mark) {
    char text[128];
    for (const auto& [name, value] : counters)
        if (std::count(std::begin(engineCounters), std::end(engineCounters), name)) {
            snprintf(text, sizeof text, "%s%-22s: %lld\n", mark, name.c_str(), value);
            printLines(text);
        }
    snprintf(text, sizeof text, "%s%-22s: %g s\n", mark, "CPU time", 1.0 * clock() / CLOCKS_PER_SEC);
    printLines(text);
}

void printStatistics(const char* format, const char* separator) {
    switchTimer(OPTBASE_OTHER);
    char number[32], text[256];
    const auto print = [&](const char* name) {
        snprintf(text, sizeof text, format, name, number);
        printLines(text);
    };
    for (const auto& [name, value] : counters) {
        if (&value != &variables) printLines(separator);
        snprintf(number, sizeof number, "%lld", value);
        print(name.c_str());
        if (&value != &literals) continue;
        for (const auto& [phase, timer] : {std::pair{"base_seconds", OPTBASE_BASE},
                                           {"encode_seconds", OPTBASE_ENCODE},
                                           {"solve_seconds", OPTBASE_SOLVE}}) {
            printLines(separator);
            snprintf(number, sizeof number, "%.6f", seconds[timer]);
            print(phase);
        }
    }
}

}  // namespace optbase
