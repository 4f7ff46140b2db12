#include "classic.h"

#include "bases.h"
#include "engine.h"
#include "options.h"

namespace optbase {
namespace {

// While one of these lives, MiniSat+'s own progress lines need -v2.
struct QuietUpstream {
    QuietUpstream() { opt_verbosity--; }
    ~QuietUpstream() { opt_verbosity++; }
};

// Calls `take(literals, coefficients, bound, relation)`, the relation being MiniSat+'s: 1 for
// at least, -1 for at most and 0 for equal.
template <class Take>
void forEachRow(const optbase_rows& rows, Take take) {
    const char* wide = rows.wide;
    const auto number = [&](int64_t value) {
        return value == INT64_MAX ? nextNumber(wide) : toInt(mpz_class(value));
    };
    vec<Lit> literals;
    vec<Int> coefficients;
    for (size_t row = 0; row < rows.count; row++) {
        const bool atLeast = rows.lower[row] != INT64_MIN, atMost = rows.upper[row] != INT64_MIN;
        const Int lower = number(rows.lower[row]), upper = number(rows.upper[row]);
        literals.clear();
        coefficients.clear();
        for (int64_t term = rows.starts[row]; term < rows.starts[row + 1]; term++) {
            literals.push(fromDimacs(rows.literals[term]));
            coefficients.push(number(rows.coefficients[term]));
        }
        take(literals, coefficients, atLeast ? lower : upper, atLeast - atMost);
    }
}

void printBase(const Linear& row) {
    vec<Int> coefficients;
    for (int i = 0; i < row.size; i++) coefficients.push(row(i) < 0 ? -row(i) : row(i));
    vec<int> base;
    chooseBase(coefficients, base);
    reportf("base");
    for (int i = 0; i < base.size(); i++) reportf("%c%d", i ? ',' : ' ', base[i]);
    reportf("\n");
}

// Coefficients ascend, so the first decides whether any one literal is enough.
bool isClause(const Linear& row) { return row.hi == Int_MAX && row.size > 0 && row(0) >= row.lo; }

}  // namespace

void normalise(const optbase_rows* constraints, const optbase_rows* objective) {
    OpenPbSolver& solver = pbSolver();
    solver.n_occurs.growTo(2 * solver.nVars(), 0);
    forEachRow(*objective, [&](auto& literals, auto& coefficients, const Int&, int) {
        solver.addGoal(literals, coefficients);
    });
    forEachRow(*constraints, [&](const auto&... row) { solver.addConstr(row...); });
    solver.pb_n_vars = solver.nVars();
    const QuietUpstream quiet;
    if (solver.okay()) solver.propagate();
}

void printBases() {
    OpenPbSolver& solver = pbSolver();
    const QuietUpstream quiet;
    if (solver.goal->size > 0) printBase(*solver.goal);
    if (!solver.okay()) return;
    solver.findIntervals();
    for (int i = 0; i < solver.constrs.size(); i++)
        if (solver.constrs[i] && !isClause(*solver.constrs[i])) printBase(*solver.constrs[i]);
}

void encode() {
    OpenPbSolver& solver = pbSolver();
    if (solver.okay()) solver.convertPbs(true);
    for (int i = 0; i < solver.goal->size; i++) engine().freeze(var((*solver.goal)[i]));
    opt_convert = opt_convert_goal;
    opt_sort_thres *= opt_goal_bias;
    if (option("command") != "all" && !opt_cnf) engine().setVerbosity(opt_verbosity);
}

void boundObjective(const char* upper) {
    OpenPbSolver& solver = pbSolver();
    vec<Lit> literals;
    vec<Int> coefficients;
    for (int i = 0; i < solver.goal->size; i++) {
        literals.push((*solver.goal)[i]);
        coefficients.push((*solver.goal)(i));
    }
    solver.n_occurs.growTo(2 * solver.nVars(), 0);
    solver.addConstr(literals, coefficients, nextNumber(upper), -1);
    if (solver.okay()) solver.convertPbs(false);
}

}  // namespace optbase
