"""The solvers that solve.py races, by name."""

import shlex
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

from optbase.compare.configs import BUILT_IN, ORIGINAL, PATCHED, Config, parse_option
from optbase.compare.errors import install_command

OURS = BUILT_IN | {"no-relax": "--relax=off", "planes": "--search=cutting_planes"}
PARALLEL = {"default-2": "--threads=2"}
PYTHON_PEERS = {  # the module and the package of each
    "naps": ("naps", "pynaps"),
    "exact": ("exact", "exact"),
    "highs": ("highspy", "highspy"),
    "scip": ("pyscipopt", "pyscipopt"),
    "cpsat": ("ortools", "ortools"),
    "rc2": ("pysat", "python-sat"),
    "cpsat-2": ("ortools", "ortools"),  # with two workers
}
PEERS = (*PYTHON_PEERS, "clasp")
WRAPPERS = Path(__file__).parent / "peers"


def configuration(name: str, original: bool = False) -> Config | None:
    """None, with a message, for a peer that is not installed.

    With `original`, minisatp+ reads each file in its own format, as RC2 always does.
    """
    if (flags := (OURS | PARALLEL).get(name)) is not None:
        if original and name != "stock":
            flags = f"{PATCHED} {flags} {ORIGINAL}"
        return Config.parse(name, flags)
    if name in PYTHON_PEERS:
        module, package = PYTHON_PEERS[name]
        if (found := find_spec(module)) and found.origin:
            peer, *workers = name.split("-")
            arguments = [ORIGINAL] if peer == "rc2" else workers
            command = shlex.join(
                [sys.executable, "-sE", str(WRAPPERS / f"run_{peer}.py"), *arguments]
            )
            code = found.submodule_search_locations or [found.origin]
            return Config.parse(name, command, depends=[WRAPPERS / "plain_opb.py", *code])
        cure = install_command(package)
    elif name == "clasp":
        if shutil.which(name):
            return Config.parse(name, "clasp --quiet=1")  # print only the last model
        cure = "apt-get install clasp"
    else:
        return parse_option(name)
    print(f"Skipped {name}, which is not installed: `{cure}`.\n")
    return None
