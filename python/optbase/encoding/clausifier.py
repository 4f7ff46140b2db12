# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False
"""From a monotone circuit to clauses, in one direction: true inputs imply true outputs.

Unit propagation then evaluates the circuit, so it reaches a forbidden wire as soon as the true
inputs do. Only gates that a root depends on are written, and many need no variable:

- an OR that is read once joins the OR that reads it, or is spread over the AND that does;
- an AND is written out in each clause that reads it, unless that takes too many literals.

Each of these saves one variable and one clause, and propagation still evaluates the circuit.
"""

from optbase.encoding.gates import ALWAYS, NEVER, Gates, Ints

# How many literals the saving of one clause may add: by writing an AND out, by spreading an OR.
_SPARE_LITERALS = 1
_SPREAD_LITERALS = 4
_ROOT = 1 << 20  # Counted as this many uses, a wire is sure of a variable.


class Clausifier:
    """Writes clauses for wires of `gates`, with new variables above `top_id`."""

    def __init__(self, gates: Gates, top_id: int) -> None:
        self.top_id = top_id
        self.clauses = 0  # All that were ever written.
        self._gates = gates
        self.output = Ints()
        # For each wire. The width of an OR is its number of terms; that of an AND is its number
        # of literals, or 0 if it is to have a variable.
        self._uses, self._width, self._in_clause = Ints(), Ints(), Ints()
        self._order, self._stack, self._clause, self._undefined = Ints(), Ints(), Ints(), Ints()

    def take(self) -> bytes:
        """The clauses since the last call, as C ints, each clause ended by 0."""
        return self.output.take()

    def take_lists(self) -> "list[list[int]]":
        """The clauses since the last call, as lists."""
        clauses = []
        clause: list[int] = []
        for index in range(self.output.size):
            if self.output.at[index]:
                clause.append(self.output.at[index])
            else:
                clauses.append(clause)
                clause = []
        self.output.take()
        return clauses

    def use(self, gates: Gates) -> None:
        """Go on with another circuit."""
        self._gates = gates
        self._uses, self._width, self._in_clause, self._order = Ints(), Ints(), Ints(), Ints()

    def new_variable(self) -> int:
        self.top_id += 1
        return self.top_id

    def add_clause(self, literals: "list[int]") -> None:
        for literal in literals:
            self.output.push(literal)
        self.end_clause()

    def end_clause(self) -> int:
        self.clauses += 1
        return self.output.push(0)

    def forbid(self, wire: int) -> None:
        """Write clauses that hold exactly where `wire` is false."""
        if wire == ALWAYS:
            self.add_clause([])
        elif wire != NEVER:
            self._survey([wire])
            self._imply(wire, 0)
            self._finish()

    def names(self, wires: "list[int]") -> "list[int]":
        """For each of `wires`, none of them constant, a literal that the wire implies."""
        self._survey(wires)
        literals = [self._literal(wire) for wire in wires]
        self._finish()
        return literals

    def _survey(self, roots: "list[int]") -> int:
        """Count the uses of each unnamed gate under `roots`, and find its width."""
        gates, stack, uses = self._gates, self._stack, self._uses
        uses.reserve(gates.name.size)
        self._width.reserve(gates.name.size)
        self._in_clause.reserve(gates.name.size)
        for wire in roots:
            stack.push(wire)
        while stack.size:
            wire = stack.pop()
            if wire < 0:
                self._order.push(-wire)
            elif not gates.name.at[wire]:
                uses.at[wire] += 1
                if uses.at[wire] == 1:
                    stack.push(-wire)
                    stack.push(gates.left.at[wire])
                    stack.push(gates.right.at[wire])
        for wire in roots:
            if not gates.name.at[wire]:
                uses.at[wire] = _ROOT
        for index in range(self._order.size):
            self._measure(self._order.at[index])
        return 0

    def _measure(self, wire: int) -> int:
        gates = self._gates
        is_and = gates.left.at[wire] < gates.right.at[wire]
        width = 0
        for side in range(2):
            child = gates.left.at[wire] if side else gates.right.at[wire]
            alike = is_and == (gates.left.at[child] < gates.right.at[child])
            if alike and not gates.name.at[child] and (is_and or self._uses.at[child] == 1):
                width += max(1, self._width.at[child])
            else:
                width += 1
        if is_and and (self._uses.at[wire] - 1) * (width - 1) - 2 > _SPARE_LITERALS:
            width = 0
        self._width.at[wire] = width
        return 0

    def _finish(self) -> int:
        """Define the variables that were handed out, and clear the survey."""
        while self._undefined.size:
            wire = self._undefined.pop()
            self._imply(wire, self._gates.name.at[wire])
        while self._order.size:
            self._uses.at[self._order.pop()] = 0
        return 0

    def _literal(self, wire: int) -> int:
        if not self._gates.name.at[wire]:
            self.top_id += 1
            self._gates.name.at[wire] = self.top_id
            self._undefined.push(wire)
        literal: int = self._gates.name.at[wire]
        return literal

    def _imply(self, root: int, head: int) -> int:
        """Write that `root` and the wires in `_clause` imply the literal `head`, or 0: false."""
        gates, stack, clause = self._gates, self._stack, self._clause
        bottom, prefix = stack.size, clause.size
        stack.push(root)
        while stack.size > bottom:
            wire = stack.pop()
            name = gates.name.at[wire]
            forced = wire == root and (not name or name == head)
            is_or = gates.left.at[wire] > gates.right.at[wire]
            if is_or and (forced or (not name and self._uses.at[wire] == 1)):
                stack.push(gates.left.at[wire])
                stack.push(gates.right.at[wire])
                continue
            spread = self._gather(wire, forced)
            if spread:
                self._imply(spread, head)
            else:
                self._emit(head)
            while clause.size > prefix:
                self._in_clause.at[clause.pop()] = 0
        return 0

    def _gather(self, term: int, forced: bool) -> int:
        """Add the factors of `term` to `_clause`, but for one OR to spread, which is returned."""
        gates, stack, clause = self._gates, self._stack, self._clause
        bottom = stack.size
        spread = 0
        stack.push(term)
        while stack.size > bottom:
            # A negative entry lies under an AND that is written out more than once.
            wire = stack.pop()
            shared, wire = wire < 0, abs(wire)
            left, right = gates.left.at[wire], gates.right.at[wire]
            unnamed = not gates.name.at[wire]
            if forced or (unnamed and left < right and self._width.at[wire]):
                shared = shared or (self._uses.at[wire] > 1 and not forced)
                forced = False
                stack.push(-left if shared else left)
                stack.push(-right if shared else right)
                continue
            lone_or = unnamed and left > right and not shared and self._uses.at[wire] == 1
            if lone_or and (not spread or self._width.at[wire] < self._width.at[spread]):
                spread, wire = wire, spread
            if wire and not self._in_clause.at[wire]:
                self._in_clause.at[wire] = 1
                clause.push(wire)
        if spread:
            extra = self._width.at[spread] - 1
            if extra * clause.size - 2 > _SPREAD_LITERALS:
                clause.push(spread)
                return 0
        return spread

    def _emit(self, head: int) -> int:
        for index in range(self._clause.size):
            literal = self._literal(self._clause.at[index])
            self.output.push(-literal)
        if head:
            self.output.push(head)
        return self.end_clause()
