/* The build defines PYTHON_VERSION, LIBPYTHON, MULTIARCH and PLUGIN_LIBRARY. */

#include "installation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PYTHON "python" PYTHON_VERSION
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Paths from the binary's folder. */
static const struct layout {
    const char *package, *dependencies, *scripts, *cure;
} layouts[] = {
#define INSTALLED(packages) {packages, packages, ".", "reinstall optbase"}
    INSTALLED("../lib/" PYTHON "/site-packages"),
    INSTALLED("../lib64/" PYTHON "/site-packages"),
    INSTALLED("../lib/" PYTHON "/dist-packages"),
    {"../../python", "../venv/lib/" PYTHON "/site-packages", "../venv/bin",
     "run `make minisatp-patched`"},
};

static char missing[2 * PATH_MAX];

/* Whether folder/name exists. If so, `path` is that. */
static int find(char *path, const char *folder, const char *name) {
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX && access(path, F_OK) == 0;
}

/* The same, with links and dots resolved. */
static int resolve(char *path, const char *folder, const char *name) {
    char joined[PATH_MAX];
    return find(joined, folder, name) && realpath(joined, path);
}

/* Whether a line of folder/name starts with `start`. If so, `rest` is what follows on the first. */
static int read_line(char *rest, const char *folder, const char *name, const char *start) {
    char path[PATH_MAX], line[PATH_MAX];
    FILE *file = find(path, folder, name) ? fopen(path, "r") : NULL;
    if (!file) return 0;
    int found = 0;
    while (!found && fgets(line, sizeof line, file)) found = !strncmp(line, start, strlen(start));
    fclose(file);
    if (found) {
        line[strcspn(line, "\n")] = '\0';
        strcpy(rest, line + strlen(start));
    }
    return found;
}

static int resolve_folder_of(char *folder, const char *file) {
    if (!realpath(file, folder)) return 0;
    *strrchr(folder, '/') = '\0';
    return 1;
}

static const struct layout *find_package(struct installation *found, const char *bin) {
    for (const struct layout *layout = layouts; layout < layouts + COUNT(layouts); layout++)
        if (resolve(found->package, bin, layout->package) &&
            find(found->plugin, found->package, PLUGIN_LIBRARY))
            return layout;
    return NULL;
}

/* A virtual environment has its own. Elsewhere pip names it at the top of the `optbase` script. */
static int find_interpreter(char *interpreter, const char *scripts) {
    if (find(interpreter, scripts, "../pyvenv.cfg")) return find(interpreter, scripts, "python");
    if (read_line(interpreter, scripts, "optbase", "#!") && strstr(interpreter, "python") &&
        access(interpreter, X_OK) == 0)
        return 1;
    return find(interpreter, scripts, PYTHON);
}

/* Never the dynamic linker's choice, which may belong to another Python of the same version. */
static int find_libpython_from(char *libpython, const char *bin) {
    return resolve(libpython, bin, "../lib/" LIBPYTHON) ||
           resolve(libpython, bin, "../lib64/" LIBPYTHON) ||
           resolve(libpython, bin, "../lib/" MULTIARCH "/" LIBPYTHON);
}

static int find_libpython(struct installation *found, const char *scripts) {
    char bin[PATH_MAX];
    if (resolve_folder_of(bin, found->interpreter) && find_libpython_from(found->libpython, bin))
        return 1;
    /* The interpreter of a virtual environment may be a copy and not a link. */
    return read_line(bin, scripts, "../pyvenv.cfg", "home = ") &&
           find_libpython_from(found->libpython, bin);
}

static const char *lack(const char *what, const char *where) {
    snprintf(missing, sizeof missing, "found no %s %s", what, where);
    return missing;
}

const char *find_installation(struct installation *found) {
    char bin[PATH_MAX], scripts[PATH_MAX];

    found->cure = "mount /proc";
    if (!resolve_folder_of(bin, "/proc/self/exe")) return "cannot read /proc/self/exe";

    found->cure = "link to the binary instead of copying it, or else run `make minisatp-patched` "
                  "or reinstall optbase";
    const struct layout *layout = find_package(found, bin);
    if (!layout) return lack(PLUGIN_LIBRARY " for the binary in", bin);

    found->cure = layout->cure;
    if (!resolve(found->dependencies, bin, layout->dependencies) ||
        !resolve(scripts, bin, layout->scripts) || !find_interpreter(found->interpreter, scripts))
        return lack(PYTHON " for the binary in", bin);

    if (find_libpython(found, scripts)) return NULL;
    found->cure = "install it (on Debian or Ubuntu: sudo apt-get install lib" PYTHON "), or use "
                  "a Python that was configured with --enable-shared";
    return lack(LIBPYTHON " for", found->interpreter);
}
