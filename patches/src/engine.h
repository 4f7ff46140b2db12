// MiniSat+'s SAT engine, as the plugin uses it: see optbase_host in plugin_api.h.
#ifndef OPTBASE_ENGINE_H
#define OPTBASE_ENGINE_H

#include "upstream.h"

namespace optbase {

// Opens what PbSolver keeps for itself.
struct OpenPbSolver : PbSolver {
    using PbSolver::convertPbs, PbSolver::findIntervals, PbSolver::index2name, PbSolver::n_occurs,
        PbSolver::propagate, PbSolver::sat_solver;
};

// The one solver of the run, made on first use.
OpenPbSolver& pbSolver();
inline Solver& engine() { return pbSolver().sat_solver; }

int declareVariables(int variables);
void addClauses(const int* literals, size_t length, int variables);
void setPhases(const int* literals, size_t length);
int solve(const int* assumptions, size_t length, long long counters[4]);
void countUnfinishedSolving();  // what a call of `solve` has done before a signal stops it
void readModel(char* values, int variables);
const int* takeClauses(size_t* length);

}  // namespace optbase

#endif
