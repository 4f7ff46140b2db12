"""What signals.pxd declares, for modules that run uncompiled."""


def check_signals() -> int:
    """Lets Ctrl-C into a compiled loop. The interpreter's own loops need no help."""
    return 0
