#include "cadical.hpp"
#include "upstream.h"

namespace optbase {
namespace {

struct PropagationLimit : CaDiCaL::Terminator {
    PropagationLimit(const CaDiCaL::Solver& solver, int64 more)
        : solver(solver), limit(solver.counters().propagations + more) {}

    bool terminate() override { return solver.counters().propagations > limit; }

    const CaDiCaL::Solver& solver;
    const int64 limit;
};

}  // namespace

CadicalEngine::CadicalEngine() : ok(true), solver(new CaDiCaL::Solver) {
    solver->set("lucky", 0);  // its trial assignments ignore the phases that favour the objective
}

Var CadicalEngine::newVar() {
    assigns.push(l_Undef.toInt());
    return assigns.size() - 1;
}

bool CadicalEngine::addClause(const Lit* literals, int size) {
    for (int i = 0; i < size; i++) solver->add(toDimacs(literals[i]));
    solver->add(0);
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
    if (solver->vars() < abs(literal)) solver->reserve(assigns.size());
    if (forced) {
        solver->phase(literal);
    } else {
        solver->unphase(literal);
        solver->save_phase(literal);
    }
}

lbool CadicalEngine::solve(const vec<Lit>& assumptions, int64 propagations) {
    if (!ok) solver->add(0);  // PbSolver clears `ok` without a clause when it refutes a row
    for (int i = 0; i < assumptions.size(); i++) solver->assume(toDimacs(assumptions[i]));
    PropagationLimit limit(*solver, propagations);
    if (propagations >= 0) solver->connect_terminator(&limit);
    const int result = solver->solve();
    solver->disconnect_terminator();

    const CaDiCaL::Solver::Counters counters = solver->counters();
    stats.starts = counters.restarts;
    stats.conflicts = counters.conflicts;
    stats.decisions = counters.decisions;
    stats.propagations = counters.propagations;
    if (result == 10) {
        model.growTo(assigns.size());
        for (Var x = 0; x < assigns.size(); x++) model[x] = lbool(solver->val(x + 1) > 0);
    }
    return result == 0 ? l_Undef : lbool(result == 10);
}

bool CadicalEngine::failed(int assumption) { return solver->failed(assumption); }

}  // namespace optbase
