"""Finds the solvers that were built or installed with this copy of the package."""

from pathlib import Path

__all__ = ["find_binary"]

NOTE = Path(__file__).with_name("left_out.txt")
"""In an installation without the solvers, it says why."""


def find_binary(name: str) -> Path:
    """The path of `minisatp+` or `minisat+-stock`. Raises FileNotFoundError, with the cure."""
    checkout = Path(__file__).resolve().parents[3]
    if (checkout / "cstub" / "loader.h").is_file():
        binary = checkout / "build" / "bin" / name
        if not binary.is_file():
            raise FileNotFoundError(f"{binary} is missing: run `make minisatp-patched`")
        return binary

    if NOTE.is_file():
        raise FileNotFoundError(NOTE.read_text(encoding="utf-8").rstrip())

    from importlib.metadata import files  # slow to import

    for file in files("optbase") or []:
        if file.name == name and (binary := Path(file.locate()).resolve()).is_file():
            return binary
    raise FileNotFoundError(f"{name} is missing from this installation: reinstall optbase")
