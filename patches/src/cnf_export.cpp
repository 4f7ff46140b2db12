#include "cnf_export.h"

#include <charconv>

#include "atomic_file.h"
#include "options.h"
#include "statistics.h"

namespace optbase {
namespace {

void writeLiteral(AtomicFile& file, Lit literal) {
    char text[16];
    char* end = std::to_chars(text, text + sizeof text - 1, toDimacs(literal)).ptr;
    *end++ = ' ';
    file.write(std::string_view(text, end - text));
    statistics.literals++;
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

void writeClauses(AtomicFile& file, MiniSat::Solver& solver) {
    for (Var x = 0; x < solver.nVars(); x++) {
        if (solver.value(x) == l_Undef) continue;
        writeLiteral(file, Lit(x, solver.value(x) == l_False));
        file.write("0\n");
    }
    for (int i = 0; i < solver.nClauses(); i++) {
        const MiniSat::Clause& clause = solver.clause(i);
        for (int j = 0; j < clause.size(); j++) writeLiteral(file, clause[j]);
        file.write("0\n");
    }
}

}  // namespace

void exportCnf(Frontend& frontend, const char* path) {
    enterPhase(OPTBASE_OTHER);
    MiniSat::Solver& solver = frontend.engine().miniSat();
    solver.simplifyDB();
    AtomicFile file(path);
    // A refuted problem needs only the contradiction, but stock exports its clauses all the same.
    const bool refuted = !solver.okay(), withClauses = !refuted || options.encoding == "classic";
    statistics.variables = max(writeNames(file, frontend), refuted ? 1 : 0);
    statistics.clauses = (withClauses ? solver.trail.size() + solver.nClauses() : 0) + 2 * refuted;
    statistics.literals = 2 * refuted;
    file.write("p cnf " + std::to_string(statistics.variables) + " " +
               std::to_string(statistics.clauses) + "\n");
    if (withClauses) writeClauses(file, solver);
    if (refuted) file.write("1 0\n-1 0\n");  // some readers of DIMACS refuse the empty clause
    file.commit();
}

}  // namespace optbase
