#include "cnf_export.h"

#include <charconv>

#include "answer.h"
#include "engine.h"
#include "output_file.h"
#include "statistics.h"

namespace optbase {
namespace {

void write(std::string_view text) {
    if (!cnfFile.write(text)) finish(OPTBASE_UNPROVED);
}

// As in stock, the clauses of a refuted problem are there all the same.
std::vector<int> clausesOf(MiniSat::Solver& solver) {
    solver.simplifyDB();
    std::vector<int> clauses;
    for (Var x = 0; x < solver.nVars(); x++)
        if (solver.value(x) != l_Undef)
            clauses.insert(clauses.end(), {toDimacs(Lit(x, solver.value(x) == l_False)), 0});
    for (int i = 0; i < solver.nClauses(); i++) {
        const MiniSat::Clause& clause = solver.clause(i);
        for (int j = 0; j < clause.size(); j++) clauses.push_back(toDimacs(clause[j]));
        clauses.push_back(0);
    }
    // Some readers of DIMACS refuse the empty clause.
    if (!solver.okay()) clauses.insert(clauses.end(), {1, 0, -1, 0});
    return clauses;
}

void writeClauses(const std::vector<int>& clauses) {
    char block[1 << 16], *end = block;
    for (int literal : clauses) {
        end = std::to_chars(end, end + 11, literal).ptr;
        *end++ = literal ? ' ' : '\n';
        if (end + 12 < block + sizeof block) continue;
        write(std::string_view(block, end - block));
        end = block;
    }
    write(std::string_view(block, end - block));
}

}  // namespace

void writeCnf(const char* comments, int variables) {
    const std::vector<int> clauses =
        engine().buffer ? std::move(engine().buffer->clauses) : clausesOf(engine().miniSat());
    *statistic("variables") = variables = max(variables, clauses.empty() ? 0 : 1);
    *statistic("clauses") = *statistic("literals") = 0;
    countClauses(clauses.data(), clauses.size());
    const std::string header = "p cnf " + std::to_string(variables) + " " +
                               std::to_string(*statistic("clauses")) + "\n";
    write(comments);
    write(header);
    writeClauses(clauses);
    if (!cnfFile.close(OPTBASE_ANSWER)) finish(OPTBASE_UNPROVED);
}

}  // namespace optbase
