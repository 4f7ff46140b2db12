#include "atomic_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstring>

#include "answer.h"
#include "output.h"

namespace optbase {

AtomicFile::AtomicFile(const char* name) : path(name) {
    struct stat existing;
    const bool exists = stat(name, &existing) == 0;
    if (path == "/dev/stdout") {
        descriptor = dup(STDOUT_FILENO);
    } else if (exists && !S_ISREG(existing.st_mode)) {
        descriptor = open(name, O_WRONLY);
    } else {
        char resolved[PATH_MAX];
        if (exists && realpath(name, resolved)) path = resolved;  // a symbolic link stays one
        partial = path + ".partial-" + std::to_string(getpid());
        removeOnEarlyEnd(partial.c_str());
        descriptor = open(partial.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, 0666);
    }
    require(descriptor >= 0);
}

void AtomicFile::flush() {
    require(writeAll(descriptor, buffer));
    buffer.clear();
}

void AtomicFile::commit() {
    flush();
    require(close(descriptor) == 0);
    if (!partial.empty()) require(rename(partial.c_str(), path.c_str()) == 0);
    removeOnEarlyEnd(nullptr);
}

void AtomicFile::require(bool succeeded) const {
    if (!succeeded) fail("cannot write " + path + ": " + strerror(errno));
}

}  // namespace optbase
