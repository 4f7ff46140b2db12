// The best solution so far, and every way in which a run ends.
#ifndef OPTBASE_ANSWER_H
#define OPTBASE_ANSWER_H

#include <string>
#include <string_view>

extern "C" {
#include "plugin_api.h"
}

namespace optbase {

// From here on, signals, --timeout and lack of memory end the run with the best solution so far.
void prepareToAnswer();

// Appends text, and keeps the ending that completes the proof after it. A failure is reported
// once, and the run goes on.
void writeProof(const char* text, size_t size, const char* ending, size_t endingSize);

// The best solution so far, which has been checked: its value (or "") and " x1 -x2 ...".
// `details` end the output with it: they are comment lines, or members of the JSON document.
void keepSolution(const char* objective, const char* values, const char* details);

// What else is known. `findings` replace the last ones, and end the output as `details` do.
// `listed` is one more solution, or "": a line to print now, or an item of the document's list.
void keepFindings(optbase_outcome soFar, const char* listed, const char* findings);

// What the bases and the searches have done, in the same form as `findings`.
void keepAccount(const char* text);

[[noreturn]] void finish(optbase_outcome outcome);

// `message` goes to standard error as it is. Allocates nothing.
[[noreturn]] void endWithError(optbase_failure failure, std::string_view message);

// The same for a cause without a place of its own.
[[noreturn]] void fail(const std::string& cause, optbase_failure failure = OPTBASE_ERROR);

// After a write to standard output has failed. The files still get the best solution so far.
[[noreturn]] void endWithoutOutput();

}  // namespace optbase

#endif
