"""Find the instances under the paths given, and read a table of their known answers."""

import csv
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from optbase.compare.errors import CompareError
from optbase.compare.hashing import hash_file
from optbase.compare.text import printable

_INSTANCE_NAME = re.compile(r"\.(opb|pb|wbo|cnf|wcnf|lp|mps)(\.(gz|bz2|xz|lzma))?$", re.IGNORECASE)
_ANSWER = re.compile(r"SAT|UNSAT|[+-]?[0-9]+(\.[0-9]+)?")


@dataclass(frozen=True, slots=True)
class Instance:
    name: str  # the path below the folder that holds all the instances
    path: str
    sha256: str
    shuffle: int = 0  # which reordering of it is meant; 0 for none

    @property
    def may_have_decimals(self) -> bool:
        name = _INSTANCE_NAME.search(self.path)
        return name is not None and name[1].lower() in ("lp", "mps")


def find_instances(paths: Iterable[str | Path], skipped: list[str] | None = None) -> list[Instance]:
    """The files given and the instances in the folders given, each once.

    `skipped` gets the other files of those folders.
    """
    others = [] if skipped is None else skipped
    files = list(dict.fromkeys(file for path in paths for file in _files(os.fspath(path), others)))
    if not files:
        raise CompareError("no instances were given")
    root = os.path.commonpath({os.path.dirname(file) for file in files})
    start = len(os.path.join(root, ""))
    return [Instance(printable(file[start:]), file, hash_file(file)) for file in files]


def _files(path: str, skipped: list[str]) -> list[str]:
    if os.path.isfile(path):
        return [os.path.abspath(path)]
    if not os.path.isdir(path):
        cause = "not a regular file or a folder" if os.path.exists(path) else "no such file"
        raise CompareError(f"{path}: {cause}")
    everything = sorted(_walk(os.path.abspath(path)))
    found = [file for file in everything if _INSTANCE_NAME.search(file)]
    skipped += [file for file in everything if not _INSTANCE_NAME.search(file)]
    if not found:
        kinds = ".opb, .pb, .wbo, .cnf, .wcnf, .lp or .mps"
        raise CompareError(f"{path}: holds no {kinds} file, plain or compressed")
    return found


def _walk(root: str) -> Iterator[str]:
    def fail(error: OSError) -> None:
        raise CompareError(f"{error.filename}: {error.strerror}") from error

    for folder, _, names in os.walk(root, onerror=fail):
        yield from (os.path.join(folder, name) for name in names)


def read_list(path: Path) -> list[Path]:
    """The paths in a file with one on each line, relative to that file."""
    lines = (line.strip() for line in _read_lines(path))
    return [path.parent / line for line in lines if line and not line.startswith("#")]


def read_answers(path: Path) -> dict[str, str]:
    """Real path -> SAT, UNSAT or the optimum, from a table with columns `path` and `answer`."""
    lines = _read_lines(path)
    rows = csv.DictReader(lines, delimiter="\t" if lines and "\t" in lines[0] else ",")
    if not {"path", "answer"} <= set(rows.fieldnames or ()):
        raise CompareError(f"{path}:1: expected a header with the columns path and answer")
    answers = {}
    for row in rows:
        if not (answer := (row["answer"] or "").strip()):
            continue
        if not _ANSWER.fullmatch(answer) or not row["path"]:
            raise CompareError(
                f"{path}:{rows.line_num}: expected a path with an optimum, SAT or UNSAT, "
                f'found "{answer}"'
            )
        # An optimum with a fraction has been rounded, and shows only that there is a model.
        answers[os.path.realpath(path.parent / row["path"])] = "SAT" if "." in answer else answer
    return answers


def _read_lines(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8-sig", errors="surrogateescape").splitlines()
    except OSError as error:
        raise CompareError(f"{path}: {error.strerror}") from error
