// The best solution so far, and every way in which a run ends.
#ifndef OPTBASE_ANSWER_H
#define OPTBASE_ANSWER_H

#include <string>
#include <string_view>
#include <vector>

#include "plugin.h"
#include "reader/problem.h"

namespace optbase {

// What the solver asks for: MiniSat+ recurses as deep as a constraint is long.
inline constexpr size_t stackSize = 1 << 30;

// From here on, signals, --timeout and lack of memory end the run with the best solution so far.
void prepareToAnswer();

// A file that an early end must not leave behind; null for none.
void removeOnEarlyEnd(const char* path);

// " x1 -x2 ...", for every variable of the problem.
std::string modelText(const Problem& problem, const std::vector<bool>& model);

// Checks the model against the problem as read, and keeps it if it is the best so far.
void offerSolution(const Problem& problem, const std::vector<bool>& model);

// The search is over. If it was `complete`, no better solution exists than the one kept.
[[noreturn]] void finish(bool complete);

// The run's work was not to answer, and is done.
[[noreturn]] void finishWithoutAnswer();

// `message` goes to standard error as it is. Allocates nothing.
[[noreturn]] void endWithError(optbase_failure failure, std::string_view message);

// The same for a cause without a place of its own.
[[noreturn]] void fail(const std::string& cause, optbase_failure failure = OPTBASE_ERROR);

}  // namespace optbase

#endif
