import sys

import pytest

from optbase.builder import toolchain
from optbase.builder.errors import BuildError
from optbase.builder.prerequisites import check_prerequisites


def test_missing_compiler_names_its_package(monkeypatch):
    monkeypatch.setenv("CXX", "absent++")
    with pytest.raises(BuildError, match=r"lacks absent\+\+.*\n.*apt-get install g\+\+"):
        check_prerequisites()


def test_missing_headers_name_their_packages_in_one_command(monkeypatch):
    monkeypatch.setenv("CXX", " ".join([*toolchain.cxx_compiler(), "-nostdinc"]))
    with pytest.raises(BuildError, match=r"install libgmp-dev$"):
        check_prerequisites()


def test_python_without_a_shared_library_gets_the_cure(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    with pytest.raises(
        BuildError, match=r"lacks libpython3.*\n.*cannot be embedded.*--enable-shared"
    ):
        check_prerequisites()


def test_system_python_without_headers_names_the_package(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "base_prefix", "/usr")
    monkeypatch.setattr(toolchain, "PYTHON_HEADERS", str(tmp_path))
    with pytest.raises(BuildError, match=r"apt-get install python3\.\d+-dev"):
        check_prerequisites()
