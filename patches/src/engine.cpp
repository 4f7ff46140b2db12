#include "engine.h"

#include <array>

#include "options.h"
#include "statistics.h"

namespace optbase {

Var ClauseBuffer::newVar() {
    assigns.push(l_Undef.toInt());
    return assigns.size() - 1;
}

bool ClauseBuffer::addClause(const Lit* literals, int size) {
    for (int i = 0; i < size; i++) clauses.push_back(toDimacs(literals[i]));
    clauses.push_back(0);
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

OpenPbSolver& pbSolver() {
    static OpenPbSolver& solver = *new OpenPbSolver;
    return solver;
}

// The plugin may mention these again, so SatELite must not eliminate them. Only under the classic
// encoding does it mention none but the objective's, unless it lists all solutions.
int declareVariables(int variables) {
    const bool mentioned = option("encoding") == "compact" || option("command") == "all";
    while (engine().nVars() < variables) {
        pbSolver().index2name.push("");  // the names stay in Python
        const Var x = engine().newVar();
        if (mentioned) engine().freeze(x);
    }
    return engine().nVars();
}

void addClauses(const int* literals, size_t length, int variables) {
    if (ClauseBuffer* buffer = engine().buffer) {
        buffer->clauses.insert(buffer->clauses.end(), literals, literals + length);
        return;
    }
    while (engine().nVars() < variables) engine().freeze(engine().newVar(!opt_branch_pbvars));
    vec<Lit> clause;
    for (size_t i = 0; i < length; i++) {
        if (literals[i] != 0) {
            clause.push(fromDimacs(literals[i]));
        } else {
            engine().addClause(clause);
            clause.clear();
        }
    }
}

void setPhases(const int* literals, size_t length) {
    for (size_t i = 0; i < length; i++)
        engine().suggestPolarity(abs(literals[i]) - 1, lbool(literals[i] > 0));
}

static std::array<long long, 4> engineCounts() {
    const BasicSolverStats& stats = pbSolver().stats;
    return {stats.starts, stats.conflicts, stats.decisions, stats.propagations};
}

static std::array<long long, 4> countsBeforeSolving;
static volatile bool isSolving = false;

void countUnfinishedSolving() {
    for (int i = 0; isSolving && i < 4; i++)
        *statistic(engineCounters[i]) += engineCounts()[i] - countsBeforeSolving[i];
}

int solve(const int* assumptions, size_t length, long long counters[4]) {
    vec<Lit> literals;
    for (size_t i = 0; i < length; i++) literals.push(fromDimacs(assumptions[i]));
    countsBeforeSolving = engineCounts();
    isSolving = true;
    const bool satisfiable = pbSolver().okay() && engine().solve(literals);
    isSolving = false;
    for (long long counter : engineCounts()) *counters++ = counter;
    return satisfiable;
}

void readModel(char* values, int variables) {
    for (Var x = 0; x < variables; x++) values[x] = engine().model()[x] == l_True;
}

const int* takeClauses(size_t* length) {
    static std::vector<int> taken;
    taken = std::move(engine().buffer->clauses);
    engine().buffer->clauses.clear();
    if (!pbSolver().okay()) taken.push_back(0);  // PbSolver refutes a row without a clause
    *length = taken.size();
    return taken.data();
}

}  // namespace optbase
