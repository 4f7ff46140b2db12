# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""A linear problem as the plainest OPB: x1 to xN, at most a `min:`, only `>=` and `=`, no `~`."""

from optbase.opb.integers import format_integer
from optbase.problem import NONE, WIDE
from optbase.problem.problem import Problem
from optbase.problem.store import Store, Text


def plain_text(problem: Problem, has_objective: bool) -> "tuple[str, int]":
    """The text of a linearised problem, and the offset that its objective then has."""
    writer = _Writer(problem.variables + 1)
    offset = problem.offset + writer.objective(*problem.objective) if has_objective else 0
    writer.constraints(problem.constraints)
    return writer.finish(), offset


class _Writer:
    """Many solvers refuse an empty sum or a file without constraints: a false `filler` fills in."""

    def __init__(self, filler: int) -> None:
        self.text = Text()
        self.filler, self.needs_filler = filler, False
        self.count = 0

    def objective(self, literals: "list[int]", coefficients: "list[int]") -> int:
        store = Store()
        store.append(literals, coefficients, None, None)
        self.text.write(b"min: ")
        constant = self._sum(store, 0, 1)
        self.text.write(b";\n")
        return constant

    def constraints(self, store: Store) -> int:
        for row in range(len(store)):
            store.pace(row)
            lower, upper = store.lower.get(row), store.upper.get(row)
            if store.lower.at[row] != NONE and store.upper.at[row] != NONE:
                divisor = store.coefficients.gcd(store.starts.at[row], store.starts.at[row + 1])
                # Else it has no model, but clasp 3.3.5 finds one unless it is two inequalities.
                if not divisor or lower % divisor == 0:
                    self._constraint(store, row, 1, b"= ", lower)
                    continue
            if lower is not None:
                self._constraint(store, row, 1, b">= ", lower)
            if upper is not None:
                self._constraint(store, row, -1, b">= ", -upper)
        return 0

    def finish(self) -> str:
        if self.needs_filler or self.count == 0:
            self.text.write(f"-1 x{self.filler} >= 0 ;\n".encode())
            self.needs_filler, self.count = True, self.count + 1
        head = f"* #variable= {self.filler - 1 + self.needs_filler} #constraint= {self.count}\n"
        return head + self.text.buffer[: self.text.size].decode()

    def _constraint(self, store: Store, row: int, sign: int, relation: bytes, bound: int) -> int:
        constant = self._sum(store, row, sign)
        self.text.write(relation)
        self.text.write(format_integer(bound - constant).encode())
        self.text.write(b" ;\n")
        self.count += 1
        return 0

    def _sum(self, store: Store, row: int, sign: int) -> int:
        """Writes `sign` times the sum, but for a constant, which it returns."""
        text, start, end = self.text, store.starts.at[row], store.starts.at[row + 1]
        if start == end:
            self.needs_filler = True
            text.write(f"{sign:+} x{self.filler} ".encode())
        constant: int = 0
        for term in range(start, end):
            literal, coefficient = store.literals.at[term], store.coefficients.at[term]
            factor = sign if literal > 0 else -sign
            if literal < 0:
                constant += sign * store.coefficients.get(term)
            if coefficient == WIDE:
                text.write(format_integer(factor * store.coefficients.get(term), True).encode())
            else:
                text.push(ord("-") if factor * coefficient < 0 else ord("+"))
                text.write_digits(abs(coefficient))
            text.write(b" x")
            text.write_digits(abs(literal))
            text.push(ord(" "))
        return constant
