"""The hook through which pip's build makes the native parts and puts them in the wheel."""

import shlex
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# hatchling loads this file by its path, before the package is installed.
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from optbase.builder.cadical import prepare_cadical
from optbase.builder.errors import BuildError
from optbase.builder.extensions import PACKAGES, build_extensions, build_plugin, build_sat_module
from optbase.builder.levels import LIBRARY, MODULES, NAMES, SOLVERS, choose_level
from optbase.builder.locate import NOTE
from optbase.builder.solvers import build_solvers
from optbase.builder.toolchain import PYTHON_OBJECTS
from optbase.builder.workspace import workspace

_STAGE = PYTHON_OBJECTS / "wheel"


class NativeParts(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        try:
            with workspace(Path(self.root)):
                level, reason = choose_level(LIBRARY if version == "editable" else SOLVERS)
                if reason:
                    print(f"warning: building only to the level {NAMES[level]}: {reason}")
                if version == "editable":
                    _modules(level, PACKAGES)
                else:
                    build_data.update(self._build(level, reason))
        except BuildError as error:
            sys.exit(f"error: {error}")

    def _build(self, level: int, reason: str) -> dict[str, Any]:
        files, licences = _modules(level, _STAGE), {}
        if level >= LIBRARY:
            licences["CaDiCaL"] = prepare_cadical() / "LICENSE"
        if level == SOLVERS:
            licences["MiniSat+"] = build_solvers(_STAGE / "bin", self.metadata.version) / "LICENSE"
            files.append(build_plugin(_STAGE))
            scripts = {str(file): file.name for file in (_STAGE / "bin").iterdir()}
        else:
            note, script = _write_excuses(reason)
            files.append(note)
            scripts = {str(script): script.name}
        return {
            "pure_python": level < MODULES,
            "infer_tag": level >= MODULES,
            "force_include": {str(file): file.relative_to(_STAGE).as_posix() for file in files},
            "shared_scripts": scripts,
            "extra_metadata": {str(file): f"LICENSE.{name}" for name, file in licences.items()},
        }


def _modules(level: int, destination: Path) -> list[Path]:
    built = build_extensions(destination) if level >= MODULES else []
    return [*built, build_sat_module(destination)] if level >= LIBRARY else built


def _write_excuses(reason: str) -> tuple[Path, Path]:
    """The note for `find_binary`, and a `minisatp+` that prints it: pip hides a build's warning."""
    text = (
        f"optbase was installed without minisatp+ and minisat+-stock: {reason}\n"
        "In Python, optbase.solve(FILE) solves the same problems."
    )
    note = _STAGE / "optbase" / "builder" / NOTE.name
    note.parent.mkdir(parents=True, exist_ok=True)
    note.write_text(text, encoding="utf-8")
    if sys.platform == "win32":
        script = _STAGE / "minisatp+.cmd"
        script.write_text("@echo minisatp+ needs Linux: use optbase.solve. 1>&2\n@exit /b 1\n")
    else:
        script = _STAGE / "minisatp+"
        script.write_text(f"#!/bin/sh\nprintf '%s\\n' {shlex.quote(text)} >&2\nexit 1\n", "utf-8")
        script.chmod(0o755)
    return note, script
