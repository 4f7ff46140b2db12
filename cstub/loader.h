/* The solver's way into Python. Nothing is loaded until a function is asked for. */

#ifndef OPTBASE_LOADER_H
#define OPTBASE_LOADER_H

#ifdef __cplusplus
extern "C" {
#endif

/* The address of the function `name` of plugin_api.h. The first call starts Python and loads the
   plugin. On failure, returns NULL and points *error at the cause and the cure. Not thread-safe. */
void *optbase_plugin_function(const char *name, const char **error);

#ifdef __cplusplus
}
#endif

#endif
