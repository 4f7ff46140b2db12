#include <charconv>

#include "atomic_file.h"
#include "cnf_export.h"
#include "statistics.h"

namespace optbase {
namespace {

void writeLiteral(AtomicFile& file, Lit literal) {
    char text[16];
    char* end = std::to_chars(text, text + sizeof text - 1, toDimacs(literal)).ptr;
    *end++ = ' ';
    file.write(std::string_view(text, end - text));
}

// Variables that occur nowhere are numbered after the engine's. Returns the last number.
int writeNames(AtomicFile& file, Frontend& frontend) {
    int last = frontend.nVars();
    for (int variable = 1; variable <= frontend.problem.variableCount(); variable++) {
        const int number = variable <= frontend.problemVariables ? variable : ++last;
        file.write("c var " + std::to_string(number) + " ");
        file.write(frontend.problem.name(variable));
        file.write("\n");
    }
    return last;
}

void writeHeader(AtomicFile& file, int variables, long long clauses) {
    file.write("p cnf " + std::to_string(variables) + " " + std::to_string(clauses) + "\n");
    statistics.variables = variables;
    statistics.clauses = clauses;
}

void writeClauses(AtomicFile& file, MiniSat::Solver& solver, int variables) {
    writeHeader(file, variables, solver.trail.size() + solver.nClauses());
    statistics.literals = solver.trail.size();
    for (Var x = 0; x < solver.nVars(); x++) {
        if (solver.value(x) == l_Undef) continue;
        writeLiteral(file, Lit(x, solver.value(x) == l_False));
        file.write("0\n");
    }
    for (int i = 0; i < solver.nClauses(); i++) {
        const MiniSat::Clause& clause = solver.clause(i);
        for (int j = 0; j < clause.size(); j++) writeLiteral(file, clause[j]);
        file.write("0\n");
        statistics.literals += clause.size();
    }
}

// Two units and not the empty clause, which some readers of DIMACS refuse.
void writeContradiction(AtomicFile& file, int variables) {
    writeHeader(file, variables > 0 ? variables : 1, 2);
    file.write("1 0\n-1 0\n");
    statistics.literals = 2;
}

}  // namespace

void exportCnf(Frontend& frontend, const char* path) {
    enterPhase(OPTBASE_OTHER);
    MiniSat::Solver& solver = frontend.engine().miniSat();
    solver.simplifyDB();
    AtomicFile file(path);
    const int variables = writeNames(file, frontend);
    if (solver.okay()) writeClauses(file, solver, variables);
    else writeContradiction(file, variables);
    file.commit();
}

}  // namespace optbase
