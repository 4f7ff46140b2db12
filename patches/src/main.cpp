// minisatp+: read, encode, solve or export, answer.
#include <sys/resource.h>

#include "answer.h"
#include "bases.h"
#include "classic_search.h"
#include "cnf_export.h"
#include "options.h"
#include "reader/read.h"

namespace optbase {
namespace {

void enlargeStack() {
    rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= stackSize) return;
    limit.rlim_cur = limit.rlim_max < stackSize ? limit.rlim_max : stackSize;
    setrlimit(RLIMIT_STACK, &limit);
}

Problem readInput() {
    try {
        return readProblem(opt_input);
    } catch (const InputError& error) {
        if (!opt_try)
            endWithError(error.unsupported ? OPTBASE_TOO_LARGE : OPTBASE_ERROR, error.what());
        fprintf(stderr, "%s\n", error.what());
        exit(5);
    }
}

// Python starts only if it has something to encode.
bool needsCompactEncoder(Frontend& frontend) {
    const auto mayUseSorters = [](ConvertT form) { return form == ct_Sorters || form == ct_Mixed; };
    const bool boundsObjective = options.goal || (opt_command == cmd_Minimize && !opt_cnf);
    const bool forRows = !frontend.hasOnlyClauses(),
               forObjective = boundsObjective && frontend.goal->size > 0;
    if (options.encoding != "compact" || !frontend.okay()) return false;
    return (forRows && (mayUseSorters(opt_convert) || options.relax == "on")) ||
           (forObjective && (mayUseSorters(opt_convert_goal) || options.relax == "on"));
}

void printEngineStatistics(const BasicSolverStats& stats) {
    reportf("restarts              : %lld\n", stats.starts);
    reportf("conflicts             : %lld\n", stats.conflicts);
    reportf("decisions             : %lld\n", stats.decisions);
    reportf("propagations          : %lld\n", stats.propagations);
    reportf("CPU time              : %g s\n", cpuTime());
}

[[noreturn]] void run() {
    const Problem problem = readInput();
    if (const auto warning = problem.warning()) fprintf(stderr, "%s\n", warning->c_str());
    Frontend frontend(problem);
    if (options.basesOnly) {
        const QuietUpstream quiet;
        printBases(frontend);
        finishWithoutAnswer();
    }

    const bool compact = needsCompactEncoder(frontend);
    const bool descends = !opt_cnf && opt_command != cmd_AllSolutions;
    if (!compact) encodeClassically(frontend);
    else if (!descends) encodeInPython(frontend);

    if (opt_cnf) {
        exportCnf(frontend, opt_cnf);
        finishWithoutAnswer();
    }
    if (!descends) listSolutions(frontend);
    else if (compact) solveInPython(frontend);
    else descendClassically(frontend);
    if (opt_verbosity >= 1) printEngineStatistics(frontend.stats);
    finish(opt_command == cmd_Minimize);
}

}  // namespace
}  // namespace optbase

int main(int argc, char** argv) {
    optbase::parseOptions(argc, argv);
    optbase::prepareToAnswer();
    optbase::enlargeStack();
    try {
        optbase::run();
    } catch (const std::bad_alloc&) {
        optbase::outOfMemory();
    } catch (const Exception_IntOverflow&) {
        optbase::fail("a number is too large for MiniSat+'s own sorter encoding",
                      OPTBASE_TOO_LARGE);
    }
}
