"""The shared library through which the solver calls Python (cstub/plugin_api.h)."""
