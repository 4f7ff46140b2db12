"""optbase as a solver for CPMpy's models (docs/modelling.md). It needs the extra `cpmpy`."""

from importlib.util import find_spec

if find_spec("cpmpy") is None:
    raise ModuleNotFoundError("optbase.cpmpy needs CPMpy: pip install cpmpy", name="cpmpy")

from optbase.cpmpy.interface import CPM_optbase, register

__all__ = ["CPM_optbase", "register"]
