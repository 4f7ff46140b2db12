# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""A circuit in the proof: each gate that is needed gets a variable that equals it.

So a gate means the same to all constraints that share it, the clauses between gates follow by
unit propagation, and a solution gives each gate its value. An OR takes in the ORs below it that
have no name in the CNF.
"""

from optbase.encoding.gates import ALWAYS, Gates, Ints
from optbase.proof.sat.trace import Trace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_FEW_OPERANDS = 16


class Wiring:
    """Of `gates`, to which the CNF must have added all that it will."""

    def __init__(self, trace: Trace, gates: Gates) -> None:
        self.trace, self.proof, self.gates = trace, trace.proof, gates
        self._literals, self._forward = Ints(), Ints()  # the backward step is the next
        self._named: dict[int, int] = {}
        self._readers: dict[int, dict[int, list[int]]] = {}
        self._read_names()

    def _read_names(self) -> None:
        gates = self.gates
        for wire in range(gates.name.size):
            if gates.name.at[wire] and gates.left.at[wire]:
                self._named[gates.name.at[wire]] = wire

    def named(self, literal: int) -> int:
        """The gate that has this name in the CNF, or 0."""
        wire: int = self._named.get(literal, 0)
        return wire

    def input_of(self, wire: int) -> int:
        """The CNF's literal if the wire is an input, and else 0."""
        literal: int = 0 if self.gates.left.at[wire] else self.gates.name.at[wire]
        return literal

    def is_or(self, wire: int) -> bool:
        found: bool = self.gates.left.at[wire] > self.gates.right.at[wire]
        return found

    def is_and_of(self, wire: int, a: int, b: int) -> bool:
        left, right = self.gates.left.at[wire], self.gates.right.at[wire]
        found: bool = a != b and left == min(a, b) and right == max(a, b)
        return found

    def operands(self, wire: int) -> "list[int]":
        gates = self.gates
        if not gates.left.at[wire]:
            return []
        stack = [gates.left.at[wire], gates.right.at[wire]]
        if not self.is_or(wire):
            return stack
        found, seen = [], set()
        while stack:
            entry = stack.pop()
            if entry not in seen:
                seen.add(entry)
                wire = entry
                if self.is_or(wire) and not gates.name.at[wire]:
                    stack.append(gates.left.at[wire])
                    stack.append(gates.right.at[wire])
                else:
                    found.append(entry)
        return found

    def literal(self, root: int) -> int:
        """The proof's literal for a wire that is not constant. It defines all below."""
        if not self._known(root):
            stack = [root]
            while stack:
                wire, size = stack[-1], len(stack)
                operands = [] if self._known(wire) else self.operands(wire)
                for operand in operands:
                    if not self._known(operand):
                        stack.append(operand)
                if len(stack) == size:
                    stack.pop()
                    if not self._known(wire):
                        self._define(wire, operands)
        return self._known(root)

    def forward(self, wire: int) -> int:
        """The step that says that the gate's variable implies the gate."""
        self.literal(wire)
        step: int = self._forward.at[wire]
        return step

    def backward(self, wire: int) -> int:
        return self.forward(wire) + 1

    def _known(self, wire: int) -> int:
        literal: int = self._literals.at[wire] if wire < self._literals.room else 0
        return literal

    def _define(self, wire: int, operands: "list[int]") -> int:
        proof, step = self.proof, 0
        if not operands:
            literal = self.trace.literal(self.gates.name.at[wire])
        elif len(operands) == 2 and abs(self._known(operands[0])) != abs(self._known(operands[1])):
            a, b, literal = self._known(operands[0]), self._known(operands[1]), proof.fresh(1)
            degree = 1 if self.is_or(wire) else 2
            proof.pause()
            proof.depth += 1  # no ending may come between the two
            step = self._reify(-literal, a, b, degree)
            proof.depth -= 1
            self._reify(literal, -a, -b, 3 - degree)
        else:
            literals = [self._known(operand) for operand in operands]
            row = literals, [1] * len(literals), 1 if self.is_or(wire) else 2
            literal, step, _ = proof.define(row, 0)
        self._literals.reserve(wire + 1)
        self._forward.reserve(wire + 1)
        self._literals.at[wire], self._forward.at[wire] = literal, step
        return 0

    def _reify(self, witness: int, a: int, b: int, degree: int) -> int:
        proof = self.proof
        proof.write(b"red ")
        proof.write_term(degree, witness)
        proof.write_term(1, a)
        proof.write_term(1, b)
        proof.write(b">= 1 " if degree == 1 else b">= 2 ")
        return proof.finish_redundant(witness)

    def steps(self, wires: "Iterable[int]") -> "list[int]":
        """Both definitions of each of these that is a gate."""
        found: list[int] = []
        for wire in wires:
            if wire > ALWAYS and self.forward(wire):
                found += self.forward(wire), self.backward(wire)
        return found

    def falsify(self, root: int, wires: "list[int]", hints: "list[int]") -> int:
        """Adds the hints that make `root` false, which is an OR of `wires`, once those are."""
        false = set(wires)
        for wire in wires:
            if self.is_or(wire) and not self.gates.name.at[wire]:
                hints.append(self.backward(wire))
                false.update(self.operands(wire))
        return self.descend(root, false, hints)

    def descend(self, root: int, ends: "set[int]", hints: "list[int]") -> int:
        """Adds the forward steps of the gates from `root` down to `ends`, which grows."""
        stack = [root]
        while stack:
            wire = stack.pop()
            if wire < 0:
                hints.append(self.forward(-wire))
            elif wire not in ends and self.gates.left.at[wire]:
                ends.add(wire)
                stack.append(-wire)
                stack += self.operands(wire)
        return 0

    def reach(self, head: int, body: "set[int]", last: int) -> "list[int]":
        """Hints that make the gate `head` true, if the CNF's literals in `body` are; or none.

        Names above the variable `last` came later, and are passed through.
        """
        self.literal(head)
        hints: list[int] = []
        if not self.is_or(head):
            return hints if self._holds(head, head, body, last, hints) else []
        for operand in self._candidates(head, body, last):
            hints = []
            if self._holds(operand, 0, body, last, hints):
                hints.append(self.backward(head))
                return hints
        return []

    def _candidates(self, head: int, body: "set[int]", last: int) -> "list[int]":
        """The operands of an OR; of a wide one, only those that read one literal of `body`."""
        readers = self._readers.get(head)
        if readers is None:
            operands = self.operands(head)
            if len(operands) <= _FEW_OPERANDS:
                return operands
            readers = self._readers[head] = {}
            for operand in operands:
                for wire in self._cone(operand, 0, last):
                    if self._is_leaf(wire, last):
                        readers.setdefault(self.gates.name.at[wire], []).append(operand)
        return min([readers.get(literal, []) for literal in body], key=len, default=[])

    def _is_leaf(self, wire: int, last: int) -> bool:
        found: bool = not self.gates.left.at[wire] or 0 < self.gates.name.at[wire] <= last
        return found

    def _cone(self, root: int, head: int, last: int) -> "list[int]":
        """The wires from `root` down to names other than `head`, operands first."""
        stack, seen = [root], {root}
        while stack:
            wire = stack.pop()
            if wire == head or not self._is_leaf(wire, last):
                for operand in (self.gates.left.at[wire], self.gates.right.at[wire]):
                    if operand not in seen:
                        seen.add(operand)
                        stack.append(operand)
        return sorted(seen)

    def _holds(self, root: int, head: int, body: "set[int]", last: int, hints: "list[int]") -> bool:
        gates, true = self.gates, set()
        for wire in self._cone(root, head, last):
            if wire != head and self._is_leaf(wire, last):
                if gates.name.at[wire] in body:
                    true.add(wire)
            elif (gates.left.at[wire] in true) + (gates.right.at[wire] in true) + self.is_or(
                wire
            ) >= 2:
                true.add(wire)
                if self._known(wire):
                    hints.append(self.backward(wire))
        return root in true
