// CaDiCaL with the members that MiniSat+'s Solver.h expects of an engine. C++98, like that file.
#ifndef OPTBASE_CADICAL_ENGINE_H
#define OPTBASE_CADICAL_ENGINE_H

#include "SolverTypes.h"

struct optbase_sat;

namespace optbase {

// Clauses go straight to CaDiCaL. Only units are kept here too, for PbSolver to normalise with.
class CadicalEngine {
public:
    CadicalEngine();

    bool ok;
    vec<int> assigns;
    vec<Lit> trail;
    BasicSolverStats stats;
    vec<lbool> model;

    Var newVar();
    bool addClause(const Lit* literals, int size);
    void suggestPolarity(Var x, lbool value);

    // A forced phase holds at every decision; any other only says where the search starts.
    void setPhase(int literal, bool forced);

    // l_Undef if the search needs more than `propagations`; a negative number sets no limit.
    lbool solve(const vec<Lit>& assumptions, int64 propagations = -1);

    // Whether the last refutation used this assumption.
    bool failed(int assumption);

private:
    void add(const int* literals, int length);  // also declares every variable

    optbase_sat* solver;
    vec<int> dimacs, core;
};

}  // namespace optbase

#endif
