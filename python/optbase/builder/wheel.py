"""The hook through which pip's build makes the native parts and puts them in the wheel."""

import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# hatchling loads this file by its path, before the package is installed.
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from optbase.builder.cadical import prepare_cadical
from optbase.builder.errors import BuildError
from optbase.builder.extensions import PACKAGES, build_extensions, build_plugin, build_sat_module
from optbase.builder.prerequisites import check_prerequisites
from optbase.builder.solvers import build_solvers
from optbase.builder.toolchain import PYTHON_OBJECTS
from optbase.builder.workspace import workspace


class NativeParts(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        try:
            with workspace(Path(self.root)):
                if version == "editable":
                    build_sat_module(PACKAGES)
                    build_extensions(PACKAGES)
                else:
                    build_data.update(self._build())
        except BuildError as error:
            sys.exit(f"error: {error}")

    def _build(self) -> dict[str, Any]:
        check_prerequisites()
        stage = PYTHON_OBJECTS / "wheel"
        minisatp = build_solvers(stage / "bin", self.metadata.version)
        licences = {"MiniSat+": minisatp / "LICENSE", "CaDiCaL": prepare_cadical() / "LICENSE"}
        libraries = [*build_extensions(stage), build_sat_module(stage), build_plugin(stage)]
        return {
            "pure_python": False,
            "infer_tag": True,
            "force_include": {str(file): str(file.relative_to(stage)) for file in libraries},
            "shared_scripts": {str(file): file.name for file in (stage / "bin").iterdir()},
            "extra_metadata": {str(file): f"LICENSE.{name}" for name, file in licences.items()},
        }
