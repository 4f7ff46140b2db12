from optbase.encoding.signals cimport check_signals
