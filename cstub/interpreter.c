/* Starts Python before cffi does: cffi's own start is several times slower, follows PATH and
   the user's PYTHON* variables, and imports `site`. */

#include <Python.h>

#include "interpreter.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static char refusal[1024];

void optbase_plugin_refuse(const char *cause) { snprintf(refusal, sizeof refusal, "%s", cause); }

static PyStatus start_python(const char *interpreter) {
    PyPreConfig preconfig;
    PyPreConfig_InitIsolatedConfig(&preconfig);
    preconfig.utf8_mode = 1;
    PyStatus status = Py_PreInitialize(&preconfig);
    if (PyStatus_Exception(status)) return status;

    /* Isolated, Python leaves alone the signal handlers, the locale and C's streams. */
    PyConfig config;
    PyConfig_InitIsolatedConfig(&config);
    config.site_import = 0;
    config.buffered_stdio = 0; /* Python is never finalised, so nothing would flush */
    status = PyConfig_SetBytesString(&config, &config.program_name, interpreter);
    if (!PyStatus_Exception(status)) status = Py_InitializeFromConfig(&config);
    PyConfig_Clear(&config);
    return status;
}

/* Python refuses to start with a directory as standard input, even for a run that never reads it.
   So it starts on /dev/null, and a run that does read gets the system's own error. */
static PyStatus start_python_with_any_input(const char *interpreter) {
    struct stat input;
    if (fstat(STDIN_FILENO, &input) || !S_ISDIR(input.st_mode)) return start_python(interpreter);
    const int directory = dup(STDIN_FILENO), empty = open("/dev/null", O_RDONLY);
    if (directory >= 0) dup2(empty, STDIN_FILENO);
    const PyStatus status = start_python(interpreter);
    dup2(directory, STDIN_FILENO);
    close(directory);
    close(empty);
    return status;
}

static int succeeded(PyObject *result) {
    Py_XDECREF(result);
    return result != NULL;
}

static int add_module_folder(const char *folder) {
    PyObject *name = PyUnicode_DecodeFSDefault(folder);
    return name && succeeded(PyObject_CallMethod(PySys_GetObject("path"), "append", "N", name));
}

/* Only if cffi is not beside optbase does `site` get to add the interpreter's other folders. */
static int import_cffi(void) {
    if (succeeded(PyImport_ImportModule("_cffi_backend"))) return 1;
    PyErr_Clear();
    PyObject *site = PyImport_ImportModule("site");
    int extended = site && succeeded(PyObject_CallMethod(site, "main", NULL));
    Py_XDECREF(site);
    return extended && succeeded(PyImport_ImportModule("_cffi_backend"));
}

static void refuse_with_exception(void) {
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    PyObject *text = PyObject_Str(value);
    const char *cause = text ? PyUnicode_AsUTF8(text) : NULL;
    optbase_plugin_refuse(cause ? cause : "cannot import cffi");
}

const char *optbase_plugin_start(const char *interpreter, const char *package,
                                 const char *dependencies) {
    PyStatus status = start_python_with_any_input(interpreter);
    if (PyStatus_Exception(status)) return status.err_msg ? status.err_msg : "Python exited";

    if (!add_module_folder(package) || !add_module_folder(dependencies) || !import_cffi())
        refuse_with_exception();
    else if (!optbase_plugin_attach())
        optbase_plugin_refuse("the installed cffi cannot run it");
    PyEval_SaveThread(); /* each call takes the lock for itself */
    return *refusal ? refusal : NULL;
}
