#include "cnf_export.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <climits>

#include "answer.h"
#include "engine.h"
#include "output.h"
#include "statistics.h"

namespace optbase {
namespace {

std::string path, partial;  // a regular file is written as `partial`, and then renamed

void require(bool succeeded) {
    if (!succeeded) fail("cannot write " + path + ": " + strerror(errno));
}

int openFile(const char* name) {
    path = name;
    struct stat existing;
    const bool exists = stat(name, &existing) == 0;
    if (path == "/dev/stdout") return dup(STDOUT_FILENO);
    if (exists && !S_ISREG(existing.st_mode)) return open(name, O_WRONLY);
    char resolved[PATH_MAX];
    if (exists && realpath(name, resolved)) path = resolved;  // a symbolic link stays one
    partial = path + ".partial-" + std::to_string(getpid());
    removeOnEarlyEnd(partial.c_str());
    return open(partial.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, 0666);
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

void writeClauses(int file, const std::vector<int>& clauses) {
    char block[1 << 16], *end = block;
    for (int literal : clauses) {
        end = std::to_chars(end, end + 11, literal).ptr;
        *end++ = literal ? ' ' : '\n';
        if (end + 12 < block + sizeof block) continue;
        require(writeAll(file, std::string_view(block, end - block)));
        end = block;
    }
    require(writeAll(file, std::string_view(block, end - block)));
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
    const int file = openFile(opt_cnf);
    require(file >= 0 && writeAll(file, comments) && writeAll(file, header));
    writeClauses(file, clauses);
    require(close(file) == 0);
    if (!partial.empty()) require(rename(partial.c_str(), path.c_str()) == 0);
    removeOnEarlyEnd(nullptr);
}

}  // namespace optbase
