# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False
"""From a circuit to clauses in both directions, so that the inputs determine every variable.

This is Tseitin's transformation. A gate that is read once, by a gate of its own kind, joins that
gate and gets no variable.
"""

from optbase.encoding.clausifier import Clausifier
from optbase.encoding.gates import ALWAYS, Gates, Ints

_DEFINED = -1  # In place of its uses: the wire equals its name.


class Tseitin:
    """Takes its variables from `clausifier`, and writes where that does."""

    def __init__(self, gates: Gates, clausifier: Clausifier) -> None:
        self._gates = gates
        self._clausifier = clausifier
        self._uses, self._surveyed, self._undefined = Ints(), Ints(), Ints()
        self._stack, self._terms, self._operands = Ints(), Ints(), Ints()

    def fix(self, wire: int, value: int) -> int:
        """Write clauses that hold exactly where `wire` equals the constant wire `value`."""
        clausifier, terms, operands = self._clausifier, self._terms, self._operands
        if wire <= ALWAYS:
            return 0 if wire == value else clausifier.end_clause()
        sign = 1 if value else -1
        self._survey([wire])
        self._stack.push(wire)
        self._flatten(sign < 0, terms)
        for term in range(terms.size):
            self._stack.push(terms.at[term])
            self._flatten(sign > 0, operands)
            for index in range(operands.size):
                clausifier.output.push(sign * self._literal(operands.at[index]))
            clausifier.end_clause()
        return self._finish()

    def names(self, wires: "list[int]") -> "list[int]":
        """For each of `wires`, none of them constant, a literal that equals it."""
        self._survey(wires)
        literals = [self._literal(wire) for wire in wires]
        self._finish()
        return literals

    def _survey(self, roots: "list[int]") -> int:
        """Count the uses of each gate under `roots` that is not defined yet."""
        gates, stack, uses = self._gates, self._stack, self._uses
        uses.reserve(gates.name.size)
        for wire in roots:
            stack.push(wire)
        while stack.size:
            wire = stack.pop()
            if not gates.left.at[wire]:
                uses.at[wire] = _DEFINED
            elif uses.at[wire] != _DEFINED:
                uses.at[wire] += 1
                if uses.at[wire] == 1:
                    self._surveyed.push(wire)
                    stack.push(gates.left.at[wire])
                    stack.push(gates.right.at[wire])
        return 0

    def _flatten(self, is_or: bool, found: Ints) -> int:
        """Set `found` to the operands of one OR, or one AND, of the wires on the stack."""
        gates, stack = self._gates, self._stack
        found.size = 0
        while stack.size:
            wire = stack.pop()
            left, right = gates.left.at[wire], gates.right.at[wire]
            if self._uses.at[wire] == 1 and (left > right) == is_or:
                stack.push(left)
                stack.push(right)
            else:
                found.push(wire)
        return 0

    def _literal(self, wire: int) -> int:
        if self._uses.at[wire] != _DEFINED:
            self._uses.at[wire] = _DEFINED
            self._undefined.push(wire)
            if not self._gates.name.at[wire]:
                self._gates.name.at[wire] = self._clausifier.new_variable()
        literal: int = self._gates.name.at[wire]
        return literal

    def _finish(self) -> int:
        """Define the variables that were handed out, and clear the survey."""
        gates, clausifier, operands = self._gates, self._clausifier, self._operands
        output = clausifier.output
        while self._undefined.size:
            wire = self._undefined.pop()
            is_or = gates.left.at[wire] > gates.right.at[wire]
            self._stack.push(gates.left.at[wire])
            self._stack.push(gates.right.at[wire])
            self._flatten(is_or, operands)
            sign = 1 if is_or else -1  # An AND is an OR with every literal negated.
            name = sign * gates.name.at[wire]
            for index in range(operands.size):
                operands.at[index] = sign * self._literal(operands.at[index])
                output.push(-operands.at[index])
                output.push(name)
                clausifier.end_clause()
            for index in range(operands.size):
                output.push(operands.at[index])
            output.push(-name)
            clausifier.end_clause()
        while self._surveyed.size:
            wire = self._surveyed.pop()
            if self._uses.at[wire] != _DEFINED:
                self._uses.at[wire] = 0
        return 0
