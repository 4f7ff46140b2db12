#include "plugin.h"

#include "answer.h"
#include "bases.h"
#include "frontend.h"
#include "loader.h"
#include "options.h"
#include "row_text.h"
#include "statistics.h"

namespace optbase {
namespace {

Frontend* active = nullptr;

Solver& engine() { return active->engine(); }

const char* fixedBaseAsText(const char* text) {
    static std::string radices;
    vec<Int> coefficients;
    vec<int> base;
    parseNumbers(text, coefficients);
    fixedBase(coefficients, base);
    radices.clear();
    for (int i = 0; i < base.size(); i++) radices += std::to_string(base[i]) + " ";
    return radices.c_str();
}

int addClauses(const int* literals, size_t length, int variables) {
    // Python may mention any variable again, so SatELite must eliminate none of them.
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
    return engine().nVars();
}

int addRow(const char* text, optbase_form form) {
    const Row row(text);
    opt_convert = form == OPTBASE_BDD ? ct_BDDs : ct_Adders;
    active->encodeRow(row.literals, row.coefficients, row.lower, row.upper);
    return engine().nVars();
}

void setPhases(const int* literals, size_t length, int forced) {
    for (size_t i = 0; i < length; i++) {
        if (engine().cadical) engine().cadical->setPhase(literals[i], forced);
        else engine().suggestPolarity(abs(literals[i]) - 1, lbool(literals[i] > 0));
    }
}

int solve(const int* literals, size_t length, long long* work, char* model) {
    vec<Lit> assumptions;
    for (size_t i = 0; i < length; i++) assumptions.push(fromDimacs(literals[i]));
    enterPhase(OPTBASE_SOLVE);
    const int64 before = active->stats.propagations;
    const lbool result = engine().cadical ? engine().cadical->solve(assumptions, *work)
                                          : lbool(engine().solve(assumptions));
    *work = active->stats.propagations - before;
    if (result == l_True)
        for (Var x = 0; x < active->pb_n_vars; x++) model[x] = engine().model()[x] == l_True;
    return result.toInt();
}

// MiniSat+'s engines do not say which assumptions they needed, so all of them count.
int failed(int assumption) { return !engine().cadical || engine().cadical->failed(assumption); }

void foundSolution(const char* model) {
    offerSolution(active->problem, active->problemModel([&](Var x) { return model[x] != 0; }));
}

void foundBound(const char* bound) {
    reportf("%s bound %s\n", active->problem.maximises() ? "upper" : "lower",
            active->inFileTerms(mpz_class(bound)).get_str().c_str());
}

void failInPlugin(optbase_failure failure, const char* cause) {
    if (failure == OPTBASE_OUT_OF_MEMORY) outOfMemory();
    fail(cause, failure);
}

optbase_form toForm(ConvertT convert) {
    return convert == ct_Sorters  ? OPTBASE_SORTERS
           : convert == ct_Adders ? OPTBASE_ADDERS
           : convert == ct_BDDs   ? OPTBASE_BDD
                                  : OPTBASE_MIXED;
}

optbase_settings settings() {
    optbase_settings s;
    s.algorithm = options.searchesInPython() ? options.base.c_str() : nullptr;
    s.cost = options.cost.c_str();
    s.descent = options.descent.c_str();
    s.max_radix = options.maxRadix;
    s.budget = options.budget;
    s.primes_only = options.primesOnly;
    s.relax = options.relax == "on";
    s.first_solution = opt_command == cmd_FirstSolution;
    s.can_pause = opt_solver == st_CaDiCaL;
    s.polarity = opt_polarity_sug;
    s.verbosity = opt_verbosity;
    s.constraint_form = toForm(opt_convert);
    s.objective_form = toForm(opt_convert_goal);
    s.bdd_threshold = opt_bdd_thres;
    s.sorter_threshold = opt_sort_thres;
    s.objective_bias = opt_goal_bias;
    return s;
}

const optbase_host* host() {
    static const optbase_host host = {
        settings(),  enterPhase,    countBase,  fixedBaseAsText,
        addClauses,  addRow,        setPhases,  solve,
        failed,      foundSolution, foundBound, [](const char* text) { reportf("%s\n", text); },
        failInPlugin};
    return &host;
}

template <class Function, class Argument>
auto call(const char* name, Argument argument) {
    enterPhase(OPTBASE_OTHER);
    const char* error = nullptr;
    void* function = optbase_plugin_function(name, &error);
    if (!function) fail(std::string("cannot load the Python plugin: ") + error);
    const auto result = reinterpret_cast<Function*>(function)(host(), argument);
    if (!result) fail(std::string("the Python plugin failed in ") + name);
    return result;
}

void handOver(const char* function, Frontend& frontend) {
    active = &frontend;
    host();  // takes the settings before encoding changes them
    const QuietUpstream quiet;
    std::vector<int> clauses;
    std::string rows;
    frontend.separateClauses(clauses, [&](const Linear& row) { rows += rowText(row); });
    for (Var x = 0; x < frontend.pb_n_vars; x++) engine().freeze(x);
    const std::string objective = rowText(*frontend.goal);
    const optbase_problem problem = {frontend.pb_n_vars, clauses.data(), clauses.size(),
                                     rows.c_str(), objective.c_str()};
    if (frontend.okay()) call<decltype(optbase_solve)>(function, &problem);
}

}  // namespace

std::string searchBaseInPython(const std::string& coefficients) {
    return call<decltype(optbase_search_base)>("optbase_search_base", coefficients.c_str());
}

void encodeInPython(Frontend& frontend) { handOver("optbase_encode", frontend); }

void solveInPython(Frontend& frontend) { handOver("optbase_solve", frontend); }

}  // namespace optbase
