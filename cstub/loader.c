/* Loads libpython, then the plugin, which needs its symbols. */

#include "loader.h"

#include <dlfcn.h>
#include <stdio.h>

#include "installation.h"
#include "interpreter.h"

static char message[3 * PATH_MAX];

static void *fail(const char *what, const char *cause, const char *cure) {
    snprintf(message, sizeof message, "%s: %s; %s", what, cause, cure);
    return NULL;
}

static void *load_plugin(struct installation *here) {
    const char *cause = find_installation(here);
    if (cause) return fail("cannot load the plugin", cause, here->cure);

    /* Global, since extension modules expect Python's symbols to be there already. */
    if (!dlopen(here->libpython, RTLD_LAZY | RTLD_GLOBAL))
        return fail("cannot load Python for the plugin", dlerror(), here->cure);
    void *plugin = dlopen(here->plugin, RTLD_NOW);
    if (!plugin) return fail("cannot load the plugin", dlerror(), here->cure);

    __typeof__(optbase_plugin_start) *start = dlsym(plugin, "optbase_plugin_start");
    cause = start ? start(here->interpreter, here->package, here->dependencies) : dlerror();
    return cause ? fail("cannot start the plugin", cause, here->cure) : plugin;
}

void *optbase_plugin_function(const char *name, const char **error) {
    static struct installation here;
    static void *plugin;
    static int tried;

    *error = message;
    if (!tried) {
        tried = 1;
        plugin = load_plugin(&here);
    }
    if (!plugin) return NULL;
    void *function = dlsym(plugin, name);
    return function ? function : fail("the plugin does not fit the solver", dlerror(), here.cure);
}
