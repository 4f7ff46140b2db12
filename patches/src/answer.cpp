#include "answer.h"

#include <fcntl.h>
#include <strings.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <optional>

#include "engine.h"
#include "json.h"
#include "memory_limit.h"
#include "options.h"
#include "output.h"
#include "output_file.h"
#include "statistics.h"
#include "upstream.h"

namespace optbase {
namespace {

struct Status {
    std::string_view line;
    int exitCode;
};

constexpr Status unknown{"s UNKNOWN\n", 0}, satisfiable{"s SATISFIABLE\n", 10},
    unsatisfiable{"s UNSATISFIABLE\n", 20}, optimum{"s OPTIMUM FOUND\n", 30},
    unsupported{"s UNSUPPORTED\n", 1};

// The signal handler only writes these out; they change while signals are held.
std::string objectiveLine, valuesLine, solutionDetails, otherFindings, account, proofEnding;
optbase_outcome verdict = OPTBASE_UNPROVED;
bool hasFinished = false;  // by itself, so that even a proof of a mere bound is its result
bool printsStatistics = false;
bool diesOfClosedPipe = false;
std::optional<SignalsHeld> heldForArchive;

// What the solver asks for: MiniSat+ recurses as deep as a constraint is long.
constexpr size_t stackSize = 1 << 30;

// A worker inherits these handlers, but the answer and the files are the first process's.
const pid_t firstProcess = getpid();

// False if one could not be written.
bool closeFiles(std::string_view statusLine) {
    const optbase_yield yield = !valuesLine.empty()                ? OPTBASE_SOLUTION
                                : statusLine == unsatisfiable.line ? OPTBASE_ANSWER
                                                                   : OPTBASE_NOTHING;
    const bool hasResult = resultFile.close(yield, {objectiveLine, statusLine, valuesLine});
    const bool hasProof = proofFile.close(hasFinished ? OPTBASE_SOLUTION : yield, {proofEnding});
    return cnfFile.close(OPTBASE_NOTHING) && hasResult && hasProof;
}

[[noreturn]] void end(std::string_view statusLine, int exitCode, std::string_view error = "") {
    const SignalsHeld held;
    if (getpid() != firstProcess) _exit(1);
    clearProgress();
    if (!closeFiles(statusLine)) exitCode = 1;  // first, since standard output may block
    countUnfinishedSolving();
    if (printsJson) {
        printDocument(statusLine, !objectiveLine.empty(), solutionDetails, otherFindings, account,
                      printsStatistics, error);
    } else {
        if (!account.empty() && !opt_cnf) printCounters(opt_satlive ? "c " : "");
        if (printsStatistics) printStatistics("c stat %s %s\n");
        printLines(account);
        printLines(solutionDetails);
        printLines(otherFindings);
    }
    if (opt_satlive && !printsJson) {
        printLines(statusLine);
        printLines(valuesLine);
    }
    _exit(exitCode);  // freeing a large CNF piece by piece takes seconds
}

const Status& statusSoFar() {
    if (valuesLine.empty()) return verdict == OPTBASE_REFUTED ? unsatisfiable : unknown;
    return verdict == OPTBASE_OPTIMAL ? optimum : satisfiable;
}

void onSignal(int) {
    if (opt_cnf) endWithError(OPTBASE_ERROR, "minisatp+: stopped before the CNF was written");
    end(statusSoFar().line, statusSoFar().exitCode);
}

void catchSignals() {
    struct sigaction action = {};
    action.sa_handler = onSignal;
    sigfillset(&action.sa_mask);
    for (int number : stopSignals) sigaction(number, &action, nullptr);
    signal(SIGXFSZ, SIG_IGN);  // a file past its size limit becomes an ordinary failed write
    diesOfClosedPipe = signal(SIGPIPE, SIG_IGN) == SIG_DFL;  // so does a reader that has gone
    for (const auto& [name, clock] : {std::pair{"timeout", ITIMER_REAL}, {"cpu_limit", ITIMER_PROF}})
        if (const double seconds = atof(option(name).c_str()); seconds > 0) {
            const auto micros = static_cast<long long>(std::ceil(std::min(seconds, 1e8) * 1e6));
            const itimerval timer = {{0, 0}, {micros / 1000000, micros % 1000000}};
            setitimer(clock, &timer, nullptr);
        }
}

void enlargeStack() {
    rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= stackSize) return;
    limit.rlim_cur = limit.rlim_max < stackSize ? limit.rlim_max : stackSize;
    setrlimit(RLIMIT_STACK, &limit);
}

// A stack that cannot grow, under its own limit or that on all memory, shows only as SIGSEGV.
// Any other such fault must not lose the best solution either.
void catchStackOverflow() {
    static char handlerStack[1 << 16];
    static const char* const top = static_cast<char*>(__builtin_frame_address(0));
    const stack_t stack = {handlerStack, 0, sizeof handlerStack};
    sigaltstack(&stack, nullptr);
    struct sigaction action = {};
    action.sa_sigaction = [](int, siginfo_t* fault, void*) {
        const size_t depth = uintptr_t(top) - uintptr_t(fault->si_addr);
        if (depth < stackSize + sizeof handlerStack)
            endWithError(OPTBASE_ERROR, "minisatp+: out of memory for the stack");
        endWithError(OPTBASE_ERROR, "minisatp+: internal error: segmentation fault");
    };
    action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND;
    sigfillset(&action.sa_mask);
    sigaction(SIGSEGV, &action, nullptr);
}

void catchFailedAllocations() {
    signal(SIGABRT, [](int) {  // as Python does, if it has no memory even for its MemoryError
        signal(SIGABRT, SIG_DFL);
        endWithError(OPTBASE_ERROR, "minisatp+: out of memory, or an internal error: aborted");
    });
    std::set_new_handler(outOfMemory);
    mp_set_memory_functions([](size_t size) -> void* { return xmalloc<char>(size); },
                            [](void* block, size_t, size_t size) -> void* {
                                return xrealloc(static_cast<char*>(block), size);
                            },
                            nullptr);
}

// A file must not get the number of a closed stream. Using the stream still fails.
void reserveClosedStreams() {
    for (int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

bool isArchive(const std::string& name) {
    const char* const suffix = strrchr(name.c_str(), '.');
    for (const char* each : {".gz", ".bz2", ".xz"})
        if (suffix && strcasecmp(suffix, each) == 0) return true;
    return false;
}

void requestFiles() {
    if (opt_result && !*opt_result) fail("the name of the result file is empty");
    resultFile.request(option("result"));
    proofFile.request(option("proof"));
    // A run that is stopped before Python writes anything leaves a proof of nothing.
    // Only Python can compress that, so a stop waits until it has.
    if (isArchive(option("proof"))) heldForArchive.emplace();
    proofEnding = "pseudo-Boolean proof version " + option("proof_format") + "\n";
    if (option("proof_format") == "3.0")
        proofEnding += "output NONE ;\nconclusion NONE ;\nend pseudo-Boolean proof ;\n";
    cnfFile.request(option("cnf"));
}

}  // namespace

void prepareToAnswer() {
    printsStatistics = !option("stats").empty();
    printsJson = !option("json").empty();
    reserveClosedStreams();
    enlargeStack();
    requestFiles();
    catchSignals();
    catchFailedAllocations();
    catchStackOverflow();
    enforceMemoryLimit(atof(option("memory_limit").c_str()));
}

void writeProof(const char* text, size_t size, const char* ending, size_t endingSize) {
    std::string newEnding(ending, endingSize);
    {
        const SignalsHeld held;
        if (size > 0) proofFile.write({text, size});
        proofEnding.swap(newEnding);
    }
    heldForArchive.reset();
}

void keepSolution(const char* objective, const char* values, const char* details) {
    std::string newObjective = *objective ? std::string("o ") + objective + "\n" : "",
                newValues, newDetails = details;
    newValues.reserve(strlen(values) + 2);  // growth would need twice the room of a large model
    newValues.append("v").append(values).append("\n");
    const bool showsEach = *objective && !option("each_model").empty();
    const SignalsHeld held;
    if (printsJson && showsEach) addItem(JsonList::history, details);
    solutionDetails.swap(newDetails);
    objectiveLine.swap(newObjective);
    valuesLine.swap(newValues);
    if (printsJson) return;
    if (opt_satlive) printLines(objectiveLine);
    else if (*objective) reportf("\bFound solution: %s\b\n", objective);
    if (showsEach) printLines(valuesLine);
}

void keepFindings(optbase_outcome soFar, const char* listed, const char* findings) {
    std::string newFindings = findings;
    const SignalsHeld held;
    if (printsJson && *listed) addItem(JsonList::solutions, listed);
    else printLines(listed);
    otherFindings.swap(newFindings);
    verdict = soFar;
}

void keepAccount(const char* text) {
    std::string newAccount = text;
    const SignalsHeld held;
    account.swap(newAccount);
}

void finish(optbase_outcome outcome) {
    hasFinished = outcome == OPTBASE_NO_ANSWER || !opt_cnf;  // an export may end here by failing
    if (outcome == OPTBASE_NO_ANSWER) end("", 0);
    verdict = outcome;
    const Status& status = statusSoFar();
    const std::string_view said = &status == &optimum ? objectiveLine : status.line;
    if (opt_verbosity >= 1)
        reportf("\b%s%.*s\b\n", &status == &optimum ? "Optimal solution: " : "",
                static_cast<int>(said.size() - 3), said.data() + 2);
    end(status.line, status.exitCode);
}

void endWithError(optbase_failure failure, std::string_view message) {
    const SignalsHeld held;
    clearProgress();
    writeAll(STDERR_FILENO, message);
    writeAll(STDERR_FILENO, "\n");
    for (OutputFile* file : {&resultFile, &proofFile, &cnfFile}) file->withdraw();
    if (failure == OPTBASE_MALFORMED) _exit(5);
    const bool refused = failure == OPTBASE_TOO_LARGE && &statusSoFar() == &unknown;
    end(refused ? unsupported.line : statusSoFar().line, 1, message);
}

void endWithoutOutput() {
    const bool readerHasGone = errno == EPIPE;
    closeFiles(statusSoFar().line);
    if (readerHasGone && diesOfClosedPipe) {
        signal(SIGPIPE, SIG_DFL);
        sigset_t others;  // a handler has all of them blocked
        sigfillset(&others);
        sigdelset(&others, SIGPIPE);
        sigprocmask(SIG_SETMASK, &others, nullptr);
        raise(SIGPIPE);
    }
    writeAll(STDERR_FILENO, "minisatp+: cannot write to standard output\n");
    _exit(1);
}

void fail(const std::string& cause, optbase_failure failure) {
    endWithError(failure, "minisatp+: " + cause);
}

void outOfMemory() { endWithError(OPTBASE_ERROR, "minisatp+: out of memory"); }

void formulaTooLarge() {
    endWithError(OPTBASE_TOO_LARGE,
                 "minisatp+: the encoding is too large: over 2^27 gates; -ca needs the fewest");
}

}  // namespace optbase
