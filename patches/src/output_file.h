// The files that a run writes. python/optbase/outputs.py decides what each may replace, and how.
#ifndef OPTBASE_OUTPUT_FILE_H
#define OPTBASE_OUTPUT_FILE_H

#include <string>
#include <string_view>

extern "C" {
#include "plugin_api.h"
}

namespace optbase {

// `write` and `close` allocate nothing, so a signal handler may call them.
class OutputFile {
public:
    // `role` precedes the name in messages: "the proof to ".
    explicit OutputFile(const char* role) : role(role) {}

    // Until it is allowed more, it may only make a new file.
    void request(const std::string& name);
    void allow(const optbase_destination& destination);

    // Opens the file if need be. The first failure is reported, and all after it is dropped.
    bool write(std::string_view text);

    // Ends the file with `parts` if the run has what that needs, and else leaves the old one.
    // False if it could not be written whole. Only the first call does anything.
    bool close(optbase_yield yield, std::initializer_list<std::string_view> parts = {});

    // For a run that has failed before it was allowed anything.
    void withdraw() { isClosed |= !isAllowed; }

private:
    bool open();
    bool check(bool succeeded);
    void sayThatItIsKept() const;

    const char* const role;
    std::string name, path, draft;
    int descriptor = -1, mode = -1;
    optbase_yield needs = OPTBASE_NOTHING;
    bool isAllowed = false, isClosed = true, hasFailed = false;
};

extern OutputFile resultFile, proofFile, cnfFile;

// `option` is "result", "proof" or "cnf".
void allowOutput(const char* option, const optbase_destination* destination);

}  // namespace optbase

#endif
