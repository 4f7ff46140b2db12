// An engine that only keeps its clauses: for an export, or for the plugin to give to CaDiCaL.
// MiniSat+'s Solver.h includes this, so it is C++98.
#ifndef OPTBASE_CLAUSE_BUFFER_H
#define OPTBASE_CLAUSE_BUFFER_H

#include <vector>

#include "SolverTypes.h"

namespace optbase {

struct ClauseBuffer {
    ClauseBuffer() : ok(true) {}

    std::vector<int> clauses;

    // What PbSolver expects of an engine. It normalises with the units.
    bool ok;
    vec<int> assigns;
    vec<Lit> trail;
    BasicSolverStats stats;

    Var newVar();
    bool addClause(const Lit* literals, int size);
};

}  // namespace optbase

#endif
