extern "C" {
#include "sat_api.h"
}

#include <algorithm>
#include <vector>

#include "upstream.h"

namespace optbase {
namespace {

int checked(int result) {
    if (result < 0) outOfMemory();  // no other failure can come of these calls
    return result;
}

}  // namespace

CadicalEngine::CadicalEngine() : ok(true), solver(optbase_sat_new()) {
    if (!solver) outOfMemory();
}

Var CadicalEngine::newVar() {
    assigns.push(l_Undef.toInt());
    return assigns.size() - 1;
}

void CadicalEngine::add(const int* literals, int length) {
    checked(optbase_sat_add_clauses(solver, literals, length, assigns.size(), nullptr, nullptr));
}

bool CadicalEngine::addClause(const Lit* literals, int size) {
    dimacs.clear();
    for (int i = 0; i < size; i++) dimacs.push(toDimacs(literals[i]));
    dimacs.push(0);
    add(dimacs, dimacs.size());
    if (size == 0) ok = false;
    if (size == 1) {
        int& value = assigns[var(literals[0])];
        const int wanted = lbool(!sign(literals[0])).toInt();
        if (value == l_Undef.toInt()) {
            value = wanted;
            trail.push(literals[0]);
        }
        if (value != wanted) ok = false;
    }
    return ok;
}

void CadicalEngine::suggestPolarity(Var x, lbool value) {
    setPhase(toDimacs(Lit(x, value == l_False)), true);
}

void CadicalEngine::setPhase(int literal, bool forced) {
    add(nullptr, 0);
    checked(optbase_sat_set_phases(solver, &literal, 1, forced));
}

lbool CadicalEngine::solve(const vec<Lit>& assumptions, int64 propagations) {
    const int empty_clause = 0;
    add(&empty_clause, !ok);  // PbSolver clears `ok` without a clause when it refutes a row
    dimacs.clear();
    for (int i = 0; i < assumptions.size(); i++) dimacs.push(toDimacs(assumptions[i]));
    const int result =
        checked(optbase_sat_solve(solver, dimacs, dimacs.size(), propagations, nullptr, nullptr));

    const optbase_sat_counters counters = optbase_sat_count(solver);
    stats.starts = counters.restarts;
    stats.conflicts = counters.conflicts;
    stats.decisions = counters.decisions;
    stats.propagations = counters.propagations;
    if (result == OPTBASE_SAT_SATISFIABLE) {
        std::vector<char> values(assigns.size());
        checked(optbase_sat_model(solver, values.data(), values.size()));
        model.growTo(assigns.size());
        for (Var x = 0; x < assigns.size(); x++) model[x] = lbool(values[x] != 0);
    } else if (result == OPTBASE_SAT_UNSATISFIABLE) {
        core.growTo(assumptions.size());
        core.shrink(core.size() - checked(optbase_sat_core(solver, core, core.size())));
        std::sort((int*)core, (int*)core + core.size());
    }
    return result == OPTBASE_SAT_UNKNOWN ? l_Undef : lbool(result == OPTBASE_SAT_SATISFIABLE);
}

bool CadicalEngine::failed(int assumption) {
    return std::binary_search((int*)core, (int*)core + core.size(), assumption);
}

}  // namespace optbase
