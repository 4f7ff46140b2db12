#include "memory_limit.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <ctime>

#include "output.h"
#include "upstream.h"

namespace optbase {

#ifdef __linux__
namespace {

constexpr double tolerance = 1.05;     // Python, which stops short of the limit, goes first
constexpr double fastestGrowth = 1e10;  // bytes a second

double limit, pageSize;
timer_t timer;

double residentBytes() {
    char text[64];  // the size of the address space, and then the resident pages
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    const char* const end = text + std::max<ssize_t>(read(file, text, sizeof text), 0);
    close(file);
    long long pages = 0;
    if (const char* space = std::find<const char*>(text, end, ' '); space != end)
        std::from_chars(space + 1, end, pages);
    return pages * pageSize;
}

// Looks again before the room that is left can be used up.
void look(int) {
    const int error = errno;
    const double room = limit - residentBytes();
    if (room < 0) outOfMemory();
    const itimerspec next = {{0, 0}, {0, long(1e9 * std::clamp(room / fastestGrowth, 1e-3, 0.5))}};
    timer_settime(timer, 0, &next, nullptr);
    errno = error;
}

}  // namespace

void enforceMemoryLimit(double megabytes) {
    if (megabytes == 0) return;
    limit = tolerance * megabytes * (1 << 20);
    pageSize = sysconf(_SC_PAGESIZE);
    struct sigaction action = {};
    action.sa_handler = look;
    action.sa_flags = SA_RESTART;
    sigfillset(&action.sa_mask);
    sigaction(memorySignal, &action, nullptr);
    sigevent event = {};
    event.sigev_notify = SIGEV_SIGNAL;
    event.sigev_signo = memorySignal;
    if (timer_create(CLOCK_MONOTONIC, &event, &timer) == 0) raise(memorySignal);
}
#else
void enforceMemoryLimit(double) {}
#endif

}  // namespace optbase
