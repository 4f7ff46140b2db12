"""`python -m optbase.builder TARGET`: what the Makefile runs, in the root of a checkout."""

import argparse
import compileall
import sys
from importlib.metadata import version
from pathlib import Path

from optbase.builder.errors import BuildError
from optbase.builder.extensions import PACKAGES, build_extensions, build_plugin, build_sat_module
from optbase.builder.prerequisites import check_prerequisites
from optbase.builder.solvers import build_solvers
from optbase.builder.steps import BUILD
from optbase.builder.workspace import workspace


def _prerequisites() -> None:
    check_prerequisites(venv=True)


def _extensions() -> None:
    build_sat_module(PACKAGES)
    build_extensions(PACKAGES)


def _everything() -> None:
    check_prerequisites()
    build_solvers(BUILD / "bin", version("optbase"))
    _extensions()
    build_plugin(PACKAGES)
    compileall.compile_dir(PACKAGES, quiet=1)  # or the solver's first run would do it


def main() -> None:
    targets = {"prerequisites": _prerequisites, "extensions": _extensions, "all": _everything}
    parser = argparse.ArgumentParser(prog="python -m optbase.builder")
    parser.add_argument("target", choices=targets)
    target = targets[parser.parse_args().target]
    try:
        with workspace(Path.cwd()):
            target()
    except (BuildError, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("interrupted: the next build continues from here")


if __name__ == "__main__":
    main()
