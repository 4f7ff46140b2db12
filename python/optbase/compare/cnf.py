"""The size of a DIMACS file."""

from typing import NamedTuple


class Size(NamedTuple):
    variables: int
    clauses: int
    literals: int


def measure_cnf(path: str) -> Size | None:
    """None if the file is missing or incomplete. It must have one clause a line."""
    try:
        with open(path, "rb") as file:
            header = next((line.split() for line in file if not line.startswith(b"c")), [])
            if len(header) != 4:
                return None
            lines = words = 0
            while block := file.read(1 << 20) + file.readline():
                if b"c" in block:
                    kept = (line for line in block.splitlines(True) if not line.startswith(b"c"))
                    block = b"".join(kept)
                lines += block.count(b"\n")
                words += block.count(b" ")  # each literal is followed by one space
    except FileNotFoundError:
        return None
    return Size(int(header[2]), lines, words) if lines == int(header[3]) else None
