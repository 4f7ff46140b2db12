// Standard output. Lines go out whole, so a signal can add the answer after any of them.
#ifndef OPTBASE_OUTPUT_H
#define OPTBASE_OUTPUT_H

#include <signal.h>

#include <string_view>

namespace optbase {

// The signals that ask for the best solution so far.
inline constexpr int stopSignals[] = {SIGINT, SIGTERM, SIGALRM, SIGXCPU, SIGPROF};

// That of the timer for --memory-limit, which may end the run too.
inline constexpr int memorySignal = SIGURG;

// While one of these lives, those signals wait.
class SignalsHeld {
public:
    SignalsHeld();
    ~SignalsHeld();

private:
    sigset_t before;
};

// False, with errno set, if not everything was written. Safe in a signal handler.
bool writeAll(int descriptor, std::string_view text);

// Shows a line on standard error, a terminal. The next such line, or any output, takes its place.
void showProgress(const char* text);
void clearProgress();

// Ends the run with an error if standard output cannot take the lines.
void printLines(std::string_view lines);

}  // namespace optbase

#endif
