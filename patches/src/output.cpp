#include "output.h"

#include <unistd.h>

#include <cerrno>
#include <string>
#include <utility>

#include "answer.h"
#include "json.h"
#include "upstream.h"

namespace optbase {

SignalsHeld::SignalsHeld() {
    sigset_t held;
    sigemptyset(&held);
    for (int number : stopSignals) sigaddset(&held, number);
    sigaddset(&held, memorySignal);
    sigprocmask(SIG_BLOCK, &held, &before);
}

SignalsHeld::~SignalsHeld() { sigprocmask(SIG_SETMASK, &before, nullptr); }

bool writeAll(int descriptor, std::string_view text) {
    while (!text.empty()) {
        const ssize_t written = write(descriptor, text.data(), text.size());
        if (written >= 0) text.remove_prefix(written);
        else if (errno != EINTR) return false;
    }
    return true;
}

static bool showsProgress = false;

void showProgress(const char* text) {
    const SignalsHeld held;
    showsProgress = true;
    // Without wrapping, so that a narrow terminal still has it on one line.
    writeAll(STDERR_FILENO, std::string("\r\033[?7l") + text + "\033[K\033[?7h");
}

void clearProgress() {
    if (std::exchange(showsProgress, false)) writeAll(STDERR_FILENO, "\r\033[K");
}

void printLines(std::string_view lines) {
    const SignalsHeld held;
    clearProgress();
    if (!writeAll(STDOUT_FILENO, lines)) endWithoutOutput();
}

}  // namespace optbase

// MiniSat+'s printf for comments, in which '\b' turns bold on or off.
void reportf(const char* format, ...) {
    static std::string line;
    static bool bold = false;
    if (optbase::printsJson) return;
    va_list arguments;
    va_start(arguments, format);
    char* text = nullptr;
    if (vasprintf(&text, format, arguments) < 0) optbase::outOfMemory();
    va_end(arguments);

    for (const char* c = text; *c; c++) {
        if (line.empty() && opt_satlive) line = "c ";
        if (*c == '\b') {
            bold = !bold;
            if (opt_ansi) line += bold ? "\033[1m" : "\033[0m";
        } else if (*c == '\n' || *c == '\r') {
            optbase::printLines(line += '\n');
            line.clear();
        } else {
            line += *c;
        }
    }
    free(text);
}
