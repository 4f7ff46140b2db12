#include "plugin.h"

#include "answer.h"
#include "bases.h"
#include "classic.h"
#include "cnf_export.h"
#include "engine.h"
#include "loader.h"
#include "options.h"
#include "output.h"
#include "output_file.h"
#include "statistics.h"

namespace optbase {
namespace {

// No exception may unwind through Python's frames.
template <auto function, class... Arguments>
auto guarded(Arguments... arguments) {
    try {
        return function(arguments...);
    } catch (const std::bad_alloc&) {
        outOfMemory();
    } catch (const Exception_IntOverflow&) {
        fail("a number is too large for MiniSat+'s own sorter encoding", OPTBASE_TOO_LARGE);
    }
}

const optbase_host host = {
    [](const char* name) { return option(name).c_str(); },
    switchTimer,
    statistic,
    countClauses,
    [](const char* text) { reportf("%s\n", text); },
    showProgress,
    [](const char* message) { fprintf(stderr, "%s\n", message); },
    keepSolution,
    keepFindings,
    keepAccount,
    allowOutput,
    writeProof,
    finish,
    [](optbase_failure failure, const char* message) { endWithError(failure, message); },
    declareVariables,
    addClauses,
    setPhases,
    solve,
    readModel,
    takeClauses,
    writeCnf,
    guarded<stockBaseAsText>,
    guarded<normalise>,
    guarded<printBases>,
    guarded<encode>,
    guarded<boundObjective>,
};

template <class Function, class... Arguments>
auto call(const char* name, Arguments... arguments) {
    const char* error = nullptr;
    void* function = optbase_plugin_function(name, &error);
    if (!function) fail(std::string("cannot load the Python plugin: ") + error);
    const auto result = reinterpret_cast<Function*>(function)(arguments...);
    if (!result) fail(std::string("the Python plugin failed in ") + name);
    return result;
}

}  // namespace

void runPlugin() { call<decltype(optbase_run)>("optbase_run", &host); }

std::string searchBaseInPython(const std::string& coefficients) {
    return call<decltype(optbase_search_base)>("optbase_search_base", coefficients.c_str());
}

void tellSumToPython(const char* form, const std::string& coefficients, const std::string& base) {
    call<decltype(optbase_sum_built)>("optbase_sum_built", form, coefficients.c_str(), base.c_str());
}

std::string listSearches() { return call<decltype(optbase_searches)>("optbase_searches"); }

}  // namespace optbase
