"""Constraints and objectives as a binary sum, from Warners' full and half adders, and a comparison.

This is the smallest form for large coefficients, and the one that propagates least.
"""

from itertools import groupby
from operator import itemgetter

from optbase.encoding.gates import ALWAYS, NEVER
from optbase.encoding.objective import EncodedObjective
from optbase.encoding.plan import ObjectivePlan, Plan
from optbase.encoding.threshold import exclusive, grouped
from optbase.problem.pacing import paced

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.circuit import Circuit
    from optbase.encoding.gates import Gates
    from optbase.encoding.threshold import Constraint, Sum, Terms

_FULL, _HALF = 14, 7
_FULL_ONE_WAY, _HALF_ONE_WAY = 7, 3


class Columns:
    """The bits of a sum, up to those of `most`. A group gives a column the OR of its literals.

    `built` has for each column, as it was last added up: its wires; the literals that its adders
    took three at a time, and its bit; its carries; and the numbers of the adders' clauses.
    """

    def __init__(self, terms: "Terms", groups: "list[Terms]", most: int, one_way: bool) -> None:
        """Only counts: a plan may never be built, and the columns take a list for each bit."""
        self._terms, self._groups, self._width = terms, groups, most.bit_length()
        self.built: list[tuple[list[int], list[int], list[int], range]] = []
        self.clauses = 0
        sizes = [0] * self._width
        for weight, run in groupby(paced(terms), itemgetter(0)):
            count = len(list(run))
            for bit in _set_bits(weight):
                sizes[bit] += count
        for group in paced(groups):
            for bit, literals in _by_bit(group).items():
                sizes[bit] -= len(literals) - 1
                self.clauses += len(literals) if len(literals) > 1 else 0
        full, half = (_FULL_ONE_WAY, _HALF_ONE_WAY) if one_way else (_FULL, _HALF)
        carries = 0
        for entries in sizes:
            size = entries + carries
            carries = size >> 1
            self.clauses += 1 + (full * carries - (size & 1 ^ 1) * (full - half) if size else 0)
        self.clauses += carries

    def add_up(self, circuit: "Circuit", one_way: bool) -> "tuple[list[int], list[int]]":
        """The literal of each bit, or 0 if it is never set, and the carries out of the highest.

        If `one_way`, they may state more than the sum.
        """
        gates, clausifier = circuit.gates, circuit.clausifier
        bits: list[int] = []
        carries: list[int] = []
        self.built = []
        columns: list[list[tuple[int, ...]]] = [[] for _ in range(self._width)]
        for group in paced(exclusive(self._terms, self._groups)):
            for bit, literals in _by_bit(group).items():
                columns[bit].append(tuple(literals))  # which the garbage collector passes over
        for column in columns:
            wires = [gates.any_of(gates.inputs(list(literals))) for literals in column]
            queue, carries, at = circuit.names(wires) + carries, [], 0
            first = clausifier.clauses
            while len(queue) - at > 1:
                addends = queue[at : at + 3]
                at += len(addends)
                queue.append(clausifier.new_variable())
                carries.append(clausifier.new_variable())
                adder = _full_adder if len(addends) == 3 else _half_adder
                for clause in adder(addends, queue[-1], carries[-1], one_way):
                    clausifier.add_clause(clause)
            bits.append(queue[-1] if queue else 0)
            self.built.append((wires, queue, carries, range(first, clausifier.clauses)))
        return bits, carries


def _set_bits(weight: int) -> "list[int]":
    return [bit for bit, digit in enumerate(reversed(f"{weight:b}")) if digit == "1"]


def _by_bit(group: "Terms") -> "dict[int, list[int]]":
    literals: dict[int, list[int]] = {}
    for weight, literal in paced(group):
        for bit in _set_bits(weight):
            literals.setdefault(bit, []).append(literal)
    return literals


def _full_adder(addends: "list[int]", low: int, high: int, one_way: bool) -> "list[list[int]]":
    """Seven clauses say `a + b + c <= low + 2 high`, and with each literal negated, the reverse."""
    a, b, c = addends
    clauses = [[-a, -b, high], [-a, -c, high], [-b, -c, high], [-a, -b, -c, low]]
    clauses += [[-a, low, high], [-b, low, high], [-c, low, high]]
    return clauses if one_way else clauses + [[-x for x in clause] for clause in clauses]


def _half_adder(addends: "list[int]", low: int, high: int, one_way: bool) -> "list[list[int]]":
    a, b = addends
    clauses = [[-a, -b, high], [-a, low, high], [-b, low, high]]
    return clauses if one_way else [*clauses, [a, -high], [b, -high], [a, b, -low], [-low, -high]]


def _above(gates: "Gates", bits: "list[int]", carries: "list[int]", most: int) -> int:
    """The wire that is true when `bits` spell more than `most`, or a carry is set."""
    wires = [gates.input(bit) if bit else NEVER for bit in bits]
    return gates.any_of([_exceeds(gates, wires, most), *gates.inputs(carries)])


def _below(gates: "Gates", bits: "list[int]", least: int) -> int:
    wires = [gates.input(-bit) if bit else ALWAYS for bit in bits]
    return _exceeds(gates, wires, (1 << len(bits)) - 1 - least)


def _exceeds(gates: "Gates", wires: "list[int]", number: int) -> int:
    if number >> len(wires):
        return NEVER
    found = NEVER
    for bit, wire in enumerate(wires):
        found = gates.both(wire, found) if number >> bit & 1 else gates.either(wire, found)
    return found


class AdderPlan(Plan):
    """If `one_way`, a sum with one bound may be overstated, which halves the clauses."""

    form = "adders"

    def __init__(self, constraint: "Constraint", one_way: bool) -> None:
        sides, self._interval = constraint.split()
        super().__init__(constraint, sides)
        self._one_way = one_way
        self.columns: dict[int | None, Columns] = {}
        for index, side in enumerate(sides):
            if side.terms:
                groups = grouped(side.terms, constraint.groups)
                self.columns[index] = Columns(side.terms, groups, side.bound - 1, one_way)
        if self._interval:
            terms, _, upper = self._interval
            self.columns[None] = Columns(terms, [], upper, False)
        self.clauses += sum([columns.clauses for columns in self.columns.values()])

    def violated(self, circuit: "Circuit") -> int:
        gates = circuit.gates

        def reached(index: int) -> int:
            total = self.columns[index].add_up(circuit, self._one_way and not circuit.exact)
            return _above(gates, *total, self.sides[index].bound - 1)

        wires = [self._any_side(gates, reached)]
        if self._interval:
            _, lower, upper = self._interval
            bits, carries = self.columns[None].add_up(circuit, False)
            wires += [_above(gates, bits, carries, upper), _below(gates, bits, lower)]
        return gates.any_of(wires)


class AdderObjectivePlan(ObjectivePlan):
    """The sum is built once, and each bound adds a comparison."""

    form = "adders"

    def __init__(self, total: "Sum", one_way: bool) -> None:
        super().__init__(total)
        self.one_way = one_way
        self.columns = Columns(total.terms, total.groups, max(total.bound, 0), one_way)
        self.clauses += self.columns.clauses

    def emit(self, circuit: "Circuit") -> EncodedObjective:
        return _BoundedByAdders(self, circuit)


class _BoundedByAdders(EncodedObjective):
    def __init__(self, plan: AdderObjectivePlan, circuit: "Circuit") -> None:
        gates = circuit.gates
        self._bits, carries = plan.columns.add_up(circuit, plan.one_way)
        self._carry = circuit.names([gates.any_of(gates.inputs(carries))]) if carries else []
        super().__init__(plan.sum, circuit, [bit for bit in self._bits + self._carry if bit])

    def _within(self, room: int) -> "list[int]":
        return self._denied(_above(self._circuit.gates, self._bits, self._carry, room))
