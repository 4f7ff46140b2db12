/* The start of the plugin. These functions are in the plugin's library, not in the solver. */

#ifndef OPTBASE_INTERPRETER_H
#define OPTBASE_INTERPRETER_H

/* Starts Python as `interpreter` would, with two more folders of modules, and attaches the
   plugin's functions. Returns NULL, or the cause of the failure. */
const char *optbase_plugin_start(const char *interpreter, const char *package,
                                 const char *dependencies);

/* Runs the init code of optbase/plugin/recipe.py. Returns 0 if cffi could not. */
int optbase_plugin_attach(void);

/* How the init code reports its failure. */
void optbase_plugin_refuse(const char *cause);

#endif
