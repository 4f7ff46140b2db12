/* Preloaded into minisatp+, this makes one kind of call fail, from the moment that the problem is
 * opened. Each process counts for itself, and a worker goes on from its parent's count.
 *
 * FAIL_KIND     allocation, write or message
 * FAIL_AT       the number of the first call that fails, from 1
 * FAIL_COUNT    how many fail in a row
 * FAIL_REPORT   a file that is made when a call fails */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <execinfo.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);

static const char *kind, *report;
static long calls, first, count;

/* Some of the interpreter's own modules, such as _heapq, crash if they cannot be set up. */
static int sets_up_a_module(void) {
    void *frames[10];
    Dl_info found;
    for (int depth = backtrace(frames, 10); depth-- > 0;)
        if (dladdr(frames[depth], &found) && found.dli_sname &&
            strcmp(found.dli_sname, "PyModule_ExecDef") == 0)
            return 1;
    return 0;
}

static int fails(const char *name, int cause) {
    if (!kind || strcmp(kind, name) != 0 || ++calls < first || calls >= first + count) return 0;
    close(syscall(SYS_openat, AT_FDCWD, report, O_WRONLY | O_CREAT, 0666));
    if (sets_up_a_module()) return 0;
    errno = cause;
    return 1;
}

int open64(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    const int mode = va_arg(rest, int);
    va_end(rest);
    if (!kind && strstr(path, "problem.opb")) {
        sets_up_a_module(); /* its first call allocates */
        first = atol(getenv("FAIL_AT"));
        count = atol(getenv("FAIL_COUNT"));
        report = getenv("FAIL_REPORT");
        kind = getenv("FAIL_KIND");
    }
    return syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

void *malloc(size_t size) { return fails("allocation", ENOMEM) ? NULL : __libc_malloc(size); }

void *calloc(size_t items, size_t size) {
    return fails("allocation", ENOMEM) ? NULL : __libc_calloc(items, size);
}

void *realloc(void *block, size_t size) {
    return fails("allocation", ENOMEM) ? NULL : __libc_realloc(block, size);
}

ssize_t write(int file, const void *data, size_t size) {
    if (file != STDERR_FILENO && fails("write", ENOSPC)) return -1;
    return syscall(SYS_write, file, data, size);
}

/* As if the other side had died: a send without MSG_NOSIGNAL then brings SIGPIPE. */
ssize_t send(int connection, const void *data, size_t size, int flags) {
    if (fails("message", EPIPE)) shutdown(connection, SHUT_WR);
    return syscall(SYS_sendto, connection, data, size, flags, NULL, 0);
}
