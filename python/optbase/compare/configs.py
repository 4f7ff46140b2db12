"""Named configurations: which command runs, and which files decide what it does."""

import os
import shlex
import shutil
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from optbase.builder.locate import find_binary
from optbase.compare.errors import CompareError

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PATCHED, STOCK = "minisatp+", "minisat+-stock"
BUILT_IN = {"stock": STOCK, "paper": "--classic --base=hashbb", "default": ""}
_DESCRIPTIONS = {
    STOCK: "MiniSat+ 1.0 as its authors released it",
    f"{PATCHED} {BUILT_IN['paper']}": "MiniSat+ 1.0, but with the bases that hashB&B finds",
    PATCHED: "minisatp+ with no flags: several searches take turns, and most use no base",
}
PLACEHOLDER, ORIGINAL = "{instance}", "{original}"

PACKAGE = Path(__file__).resolve().parent.parent
_NOT_IN_SOLVER = ("builder", "cli", "compare", "web")
# From the binary's folder, as in cstub/installation.c.
_PACKAGE_PATTERNS = ("../lib*/python*/*-packages/optbase", "../../python/optbase")


@dataclass(frozen=True)
class Config:
    """A command that speaks the competition's protocol; a change in `files` makes it another."""

    name: str
    command: tuple[str, ...]
    files: tuple[str, ...]
    checker: tuple[str, ...] = ()  # If there is one, each run writes a proof for it to check.

    @classmethod
    def parse(cls, name: str, text: str, depends: Iterable[str | Path] = ()) -> "Config":
        """From flags for minisatp+ or a whole command, split as a shell would split it."""
        if not name.strip() or not name.isprintable():
            raise CompareError(f"{name!r} cannot be the name of a configuration")
        try:
            words = shlex.split(text)
        except ValueError as error:
            raise CompareError(f"configuration {name}: {str(error).lower()} in {text}") from error
        if not words or words[0].startswith("-"):
            words.insert(0, PATCHED)
        program = _find_program(name, words[0])
        arguments = [os.path.abspath(word) if os.path.isfile(word) else word for word in words[1:]]
        files = [program, *filter(os.path.isfile, arguments)]
        if os.path.basename(program) == PATCHED:
            files += _plugin_files(program)
            for at, argument in enumerate(arguments):
                arguments[at], read = _located(argument)
                files += read
            if "--stats" not in arguments:
                arguments.append("--stats")
        for path in map(Path, depends):
            if not path.exists():
                raise CompareError(f"configuration {name} depends on {path}, which does not exist")
            files += _files_under(path.absolute())
        return cls(name, (program, *arguments), tuple(files))

    @property
    def is_minisat_plus(self) -> bool:
        return os.path.basename(self.command[0]) in (PATCHED, STOCK)

    @property
    def wants_original(self) -> bool:
        """Whether it reads each format itself, and answers as that format asks."""
        return any(ORIGINAL in word for word in self.command)

    def command_for(self, instance: str, proof: str | None = None) -> list[str]:
        if proof is not None:
            return [*self.command_for(instance), f"--proof={proof}"]
        mark = ORIGINAL if self.wants_original else PLACEHOLDER
        if any(mark in word for word in self.command):
            return [word.replace(mark, instance) for word in self.command]
        return [*self.command, instance]

    def command_without_proof(self, instance: str) -> list[str]:
        words = self.command_for(instance)
        return [word for word in words if not word.startswith("--proof-format=")]


def describe(command: str) -> str:
    """What a built-in configuration is, by its command; "" for any other."""
    program, *flags = (word for word in shlex.split(command) if word != "--stats")
    return _DESCRIPTIONS.get(" ".join([os.path.basename(program), *flags]), "")


def _located(argument: str) -> tuple[str, list[str]]:
    """An argument of minisatp+ that holds in any directory, and the files that it names."""
    flag, _, value = argument.partition("=")
    if flag == "--hint" and os.path.isfile(value):
        return f"{flag}={os.path.abspath(value)}", [os.path.abspath(value)]
    source, _, name = value.rpartition(":")
    if flag != "--cost" or not source:
        return argument, []
    if os.path.isfile(source):
        return f"{flag}={os.path.abspath(source)}:{name}", [os.path.abspath(source)]
    return argument, _module_file(source)


def _module_file(module: str) -> list[str]:
    """Its file, if it has one here. Nothing is imported."""
    folders, origin = [*sys.path, os.getcwd()], None
    for part in module.split("."):
        spec = PathFinder.find_spec(part, folders)
        if spec is None:
            return []
        folders, origin = list(spec.submodule_search_locations or ()), spec.origin
    return [origin] if origin and os.path.isfile(origin) else []


def _find_program(name: str, program: str) -> str:
    if program in (PATCHED, STOCK):
        try:
            return str(find_binary(program))
        except FileNotFoundError as error:
            raise CompareError(str(error)) from error
    found = shutil.which(os.path.expanduser(program))
    if found is None:
        raise CompareError(
            f"configuration {name}: {program} is not an executable file or a command on PATH "
            f"(flags for {PATCHED} start with -)"
        )
    return os.path.abspath(found)


def _plugin_files(program: str) -> list[str]:
    """Most of minisatp+ is outside its binary: the plugin and the modules that it imports."""
    folder = Path(program).resolve().parent
    found = (path.resolve() for pattern in _PACKAGE_PATTERNS for path in folder.glob(pattern))
    package = next(found, PACKAGE)
    parts = sorted(part for part in package.iterdir() if part.name not in _NOT_IN_SOLVER)
    return [file for part in parts for file in _files_under(part) if file.endswith((".py", ".so"))]


def _files_under(path: Path) -> list[str]:
    files = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [str(file) for file in files if file.is_file() and "__pycache__" not in file.parts]


def parse_option(option: str) -> Config:
    """From NAME=TEXT, or from the bare name of a built-in configuration."""
    name, equals, text = option.partition("=")
    if (not equals and name not in BUILT_IN) or name.startswith("-"):
        raise CompareError(
            f"--config {option}: expected NAME='FLAGS', NAME='COMMAND' "
            f"or one of {', '.join(BUILT_IN)}"
        )
    return Config.parse(name, text if equals else BUILT_IN[name])


def read_configs(path: Path) -> list[Config]:
    """From a TOML file with a table [configs]: see docs/comparing.md."""
    try:
        document = tomllib.loads(path.read_text(encoding="utf-8"))
    except OSError as error:
        raise CompareError(f"{path}: {error.strerror}") from error
    except ValueError as error:
        raise CompareError(f"{path}: {error}") from error
    entries = document.pop("configs", None)
    if document or not entries or not isinstance(entries, dict):
        raise CompareError(f'{path}: expected only a table [configs] of NAME = "FLAGS or COMMAND"')
    return [_from_entry(path, name, entry) for name, entry in entries.items()]


def _from_entry(path: Path, name: str, entry: object) -> Config:
    fields: dict[str, Any] = dict(entry) if isinstance(entry, dict) else {"command": entry}
    command, depends = fields.pop("command", None), fields.pop("depends", [])
    lists_paths = isinstance(depends, list) and all(isinstance(item, str) for item in depends)
    if fields or not isinstance(command, str) or not lists_paths:
        raise CompareError(
            f"{path}: configs.{name} must be a string, "
            'or a table with command = "..." and optionally depends = ["PATH", ...]'
        )
    return Config.parse(name, command, depends)
