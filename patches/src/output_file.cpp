#include "output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "json.h"
#include "output.h"
#include "upstream.h"

namespace optbase {

OutputFile resultFile("the result to "), proofFile("the proof to "), cnfFile("");

void OutputFile::request(const std::string& given) {
    name = path = given;
    isClosed = given.empty();
}

void OutputFile::allow(const optbase_destination& destination) {
    std::string newPath = destination.path, newDraft = destination.draft;
    const SignalsHeld held;
    path.swap(newPath);
    draft.swap(newDraft);
    descriptor = destination.stream;
    mode = destination.mode;
    needs = destination.needs;
    isAllowed = true;
}

bool OutputFile::open() {
    const SignalsHeld held;  // or a draft might be left behind
    const int flags = O_WRONLY | O_CREAT | O_CLOEXEC | (isAllowed && draft.empty() ? O_TRUNC : O_EXCL);
    descriptor = ::open((draft.empty() ? path : draft).c_str(), flags, mode < 0 ? 0666 : 0600);
    if (descriptor >= 0 && mode >= 0) fchmod(descriptor, mode);
    return descriptor >= 0;
}

bool OutputFile::check(bool succeeded) {
    if (succeeded || std::exchange(hasFailed, true)) return !hasFailed;
    const char* const cause = strerror(errno);
    clearProgress();
    for (const char* part : {"minisatp+: cannot write ", role, name.c_str(), ": ", cause, "\n"})
        writeAll(STDERR_FILENO, part);
    return false;
}

bool OutputFile::write(std::string_view text) {
    return !hasFailed && check((descriptor >= 0 || open()) && writeAll(descriptor, text));
}

bool OutputFile::close(optbase_yield yield, std::initializer_list<std::string_view> parts) {
    const SignalsHeld held;
    if (std::exchange(isClosed, true) || (!isAllowed && !open())) return !hasFailed;
    const bool replaces = yield >= needs || (descriptor >= 0 && draft.empty());
    for (std::string_view part : parts)
        if (replaces) write(part);
    if (descriptor >= 0) check(::close(descriptor) == 0);
    if (descriptor >= 0 && !draft.empty())
        if (!replaces || hasFailed || !check(rename(draft.c_str(), path.c_str()) == 0))
            unlink(draft.c_str());
    if (!replaces && !opt_cnf) sayThatItIsKept();
    return !hasFailed;
}

void OutputFile::sayThatItIsKept() const {
    const char* const mark = printsJson ? "minisatp+: " : opt_satlive ? "c " : "";
    for (const char* part : {mark, name.c_str(), " is left as it was: this run found no solution\n"})
        writeAll(printsJson ? STDERR_FILENO : STDOUT_FILENO, part);
}

void allowOutput(const char* option, const optbase_destination* destination) {
    const std::string_view which = option;
    (which == "result" ? resultFile : which == "proof" ? proofFile : cnfFile).allow(*destination);
}

}  // namespace optbase
