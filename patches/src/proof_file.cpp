#include "proof_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <string>

#include "answer.h"
#include "output.h"

namespace optbase {
namespace {

int file = -1;
bool hasFailed = false;
const char* name = nullptr;
std::string keptEnding;

void reportFailure() {
    const char* const cause = strerror(errno);
    clearProgress();
    for (const char* part : {"minisatp+: cannot write the proof to ", name, ": ", cause, "\n"})
        writeAll(STDERR_FILENO, part);
    hasFailed = true;
}

// A reader that has gone must not take the answer with it.
void append(std::string_view text) {
    if (hasFailed) return;
    const auto before = signal(SIGPIPE, SIG_IGN);
    const bool isWritten = writeAll(file, text);
    if (!isWritten) reportFailure();
    signal(SIGPIPE, before);
}

}  // namespace

void openProof(const char* path, const std::string& format) {
    name = path;
    // A run that is stopped before Python writes anything leaves a proof of nothing, uncompressed.
    keptEnding = "pseudo-Boolean proof version " + format + "\n";
    if (format == "3.0")
        keptEnding += "output NONE ;\nconclusion NONE ;\nend pseudo-Boolean proof ;\n";
    file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0) fail(std::string("cannot write the proof to ") + path + ": " + strerror(errno));
}

void writeProof(const char* text, size_t size, const char* ending, size_t endingSize) {
    std::string newEnding(ending, endingSize);
    const SignalsHeld held;
    append({text, size});
    keptEnding.swap(newEnding);
}

bool closeProof() {
    if (file < 0) return true;
    append(keptEnding);
    if (close(file) != 0 && !hasFailed) reportFailure();
    file = -1;
    return !hasFailed;
}

}  // namespace optbase
