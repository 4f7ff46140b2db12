"""Ours and other libraries' encoders of one constraint, behind one interface."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from bounded import Row

import optbase
from optbase.compare.errors import install_command
from optbase.encoding import Choice, Encoder

Encode = Callable[[Row, int], tuple[list[list[int]], int]]
"""From a row and the last variable in use, to the clauses and the last variable then."""

PYSAT = (
    "binmerge",
    "watchdog",
    "mixedradix",
    "adder",
    "bdd",
    "totalizer",
    "seqcounter",
    "sortnetwrk",
)


def by_optbase(row: Row, top: int, **options: Any) -> tuple[list[list[int]], int]:
    cnf = optbase.encode(*row, top, **options)
    return cnf.clauses, cnf.top_id


def by_binary(row: Row, top: int) -> tuple[list[list[int]], int]:
    """The same choice of forms as `encode` makes, with the binary base for the sorters."""
    encoder = Encoder(top, lambda weights, _: optbase.binary_base(weights))
    lower, upper = (None if row.relation == other else row.bound for other in ("<=", ">="))
    encoder.add(encoder.plan(row.literals, row.weights, lower, upper, form=Choice()))
    return encoder.take_clauses(), encoder.top_id


def by_pysat(kind: str, row: Row, top: int) -> tuple[list[list[int]], int]:
    pb = import_module("pysat.pb")
    method = {"<=": pb.PBEnc.leq, ">=": pb.PBEnc.geq, "=": pb.PBEnc.equals}[row.relation]
    if row.bound < 0:  # which it refuses
        return [[]], top
    cnf = method(row.literals, row.weights, row.bound, top, encoding=getattr(pb.EncType, kind))
    return cnf.clauses, max(top, cnf.nv)


def by_pblib(row: Row, top: int) -> tuple[list[list[int]], int]:
    """Binary merge, as PySAT called it before it moved to Pindakaas."""
    pblib = import_module("pypblib.pblib")
    if sum(row.weights) >> 62:
        raise OverflowError
    config, variables = pblib.PBConfig(), pblib.AuxVarManager(top + 1)
    config.set_PB_Encoder(pblib.PB_BINARY_MERGE)
    terms = [pblib.WeightedLit(*term) for term in zip(row.literals, row.weights, strict=True)]
    relation = {"<=": pblib.LEQ, ">=": pblib.GEQ, "=": pblib.BOTH}[row.relation]
    bounds = [row.bound] * (2 if row.relation == "=" else 1)
    clauses = pblib.VectorClauseDatabase(config)
    pblib.Pb2cnf(config).encode(pblib.PBConstraint(terms, relation, *bounds), clauses, variables)
    return clauses.get_clauses(), max(top, variables.get_biggest_returned_auxvar())


def peers() -> dict[str, Encode]:
    """Those that are installed. A line says which are not."""
    offered: dict[str, dict[str, Encode]] = {
        "pypblib": {"PBLib binmerge": by_pblib},
        "pindakaas": {f"PySAT {kind}": partial(by_pysat, kind) for kind in PYSAT},
    }
    found: dict[str, Encode] = {}
    for package, encoders in offered.items():
        if find_spec(package):
            found |= encoders
        else:
            print(f"Skipped {package}, which is not installed: `{install_command(package)}`.\n")
    for encode in found.values():
        encode(Row([1, 2, 3, 4], [1, 2, 3, 4], "<=", 5), 4)  # imports it outside any time limit
    return found
