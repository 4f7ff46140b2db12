#include "frontend.h"

#include <algorithm>

#include "options.h"

namespace optbase {
namespace {

// Coefficients ascend, so the first decides whether any one literal is enough.
bool isClause(const Linear& row) { return row.hi == Int_MAX && row.size > 0 && row(0) >= row.lo; }

}  // namespace

Frontend::Frontend(const Problem& problem)
    : problem(problem),
      problemVariables(opt_command == cmd_AllSolutions ? problem.variableCount()
                                                       : problem.usedVariableCount()) {
    while (nVars() < problemVariables) newHelper();
    linearise(problem, *this);
    if (!goal) objective(LinearSum(), 0);
    if (options.goal)
        goal->hi = toInt((problem.maximises() ? -*options.goal : *options.goal) - offset);
    pb_n_vars = nVars();
    const QuietUpstream quiet;
    if (ok) propagate();
}

int Frontend::newHelper() {
    index2name.push("");  // the names stay in `problem`
    n_occurs.growTo(n_occurs.size() + 2, 0);
    return sat_solver.newVar() + 1;
}

void Frontend::translate(const LinearSum& sum) {
    sumLiterals.clear();
    sumCoefficients.clear();
    for (size_t i = 0; i < sum.literals.size(); i++) {
        sumLiterals.push(fromDimacs(sum.literals[i]));
        sumCoefficients.push(toInt(sum.coefficients[i]));
    }
}

void Frontend::objective(const LinearSum& sum, const mpz_class& constant) {
    translate(sum);
    addGoal(sumLiterals, sumCoefficients);
    offset = constant;
}

// Most constraints only count literals, and MiniSat+'s normaliser is slow to find them unchanged.
bool Frontend::storeCardinality(const LinearSum& sum, Relation relation, const mpz_class& bound) {
    if (!bound.fits_sint_p()) return false;
    const int size = sum.literals.size();
    long count = bound.get_si();
    sumLiterals.clear();
    for (int i = 0; i < size; i++) {
        if (mpz_cmpabs_ui(sum.coefficients[i].get_mpz_t(), 1) != 0) return false;
        const bool negative = sgn(sum.coefficients[i]) < 0;
        sumLiterals.push(fromDimacs(negative ? -sum.literals[i] : sum.literals[i]));
        count += negative;
    }
    if (count <= 0 || count >= size) return false;  // trivial, or it fixes literals
    std::sort(&sumLiterals[0], &sumLiterals[0] + size);
    if (ones.size() > size) ones.shrink(ones.size() - size);
    ones.growTo(size, 1);
    if (relation != Relation::AtMost) storePb(sumLiterals, ones, static_cast<int>(count), Int_MAX);
    for (int i = 0; i < size; i++) sumLiterals[i] = ~sumLiterals[i];
    if (relation != Relation::AtLeast)
        storePb(sumLiterals, ones, static_cast<int>(size - count), Int_MAX);
    return true;
}

void Frontend::constraint(const LinearSum& sum, Relation relation, const mpz_class& bound) {
    if (options.encoding == "compact" && storeCardinality(sum, relation, bound)) return;
    translate(sum);
    addConstr(sumLiterals, sumCoefficients, toInt(bound),
              relation == Relation::AtLeast  ? 1
              : relation == Relation::AtMost ? -1
                                             : 0);
}

bool Frontend::hasOnlyClauses() const {
    for (int i = 0; i < constrs.size(); i++)
        if (constrs[i] && !isClause(*constrs[i])) return false;
    return true;
}

void Frontend::separateClauses(std::vector<int>& clauses,
                               const std::function<void(const Linear&)>& otherRow) {
    if (!ok) return;
    for (int i = 0; i < trail.size(); i++) clauses.insert(clauses.end(), {toDimacs(trail[i]), 0});
    if (!hasOnlyClauses()) findIntervals();
    vec<Lit> clause;
    for (int i = 0; i < constrs.size(); i++) {
        if (!constrs[i]) continue;
        const Linear& row = *constrs[i];
        if (!isClause(row)) {
            otherRow(row);
            continue;
        }
        clause.clear();
        for (int j = 0; j < row.size; j++) {
            clause.push(row[j]);
            clauses.push_back(toDimacs(row[j]));
        }
        clauses.push_back(0);
        sat_solver.addClause(clause);
    }
    constrs.clear();
    mem.clear();
}

void Frontend::encodeConstraints() {
    std::vector<int> clauses;
    if (options.encoding == "compact" && hasOnlyClauses()) separateClauses(clauses, nullptr);
    else if (ok) convertPbs(true);
}

void Frontend::encodeRow(const vec<Lit>& literals, const vec<Int>& coefficients, const Int& lower,
                         const Int& upper) {
    n_occurs.growTo(2 * nVars(), 0);
    if (lower != Int_MIN) addConstr(literals, coefficients, lower, 1);
    if (upper != Int_MAX) addConstr(literals, coefficients, upper, -1);
    if (constrs.size() > 1) findIntervals();
    if (ok) convertPbs(false);
}

void Frontend::boundObjective(const Int& upper) {
    sumLiterals.clear();
    sumCoefficients.clear();
    for (int i = 0; i < goal->size; i++) {
        sumLiterals.push((*goal)[i]);
        sumCoefficients.push((*goal)(i));
    }
    encodeRow(sumLiterals, sumCoefficients, Int_MIN, upper);
}

mpz_class Frontend::inFileTerms(const mpz_class& value) const {
    const mpz_class minimised = value + offset;
    return problem.maximises() ? -minimised : minimised;
}

std::vector<bool> Frontend::problemModel(const std::function<bool(Var)>& isTrue) const {
    std::vector<bool> model(problem.variableCount());
    for (Var x = 0; x < problemVariables; x++) model[x] = isTrue(x);
    return model;
}

}  // namespace optbase
