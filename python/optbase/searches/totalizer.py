"""A unary counter that grows one output at a time (Martins, Joshi, Manquinho and Lynce, 2014).

Most cores only ever need their first outputs, so this costs far less than sorting them.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.sat.cnf import Cnf


class Totalizer:
    def __init__(self, literals: list[int]) -> None:
        self.literals, self.size = literals, len(literals)
        self._outputs = literals[:] if self.size == 1 else []
        half = self.size // 2
        self._parts = [Totalizer(literals[:half]), Totalizer(literals[half:])] if half else []

    def at_least(self, count: int, cnf: "Cnf") -> int:
        """A literal that is true whenever `count` of the inputs are."""
        clauses: list[int] = []
        self._grow(count, cnf, clauses)
        cnf.add_clauses(clauses)
        return self._outputs[count - 1]

    def meanings(self) -> "list[tuple[int, list[int], int]]":
        """Each variable so far, with the inputs that it counts and how many it stands for."""
        outputs = self._outputs if self._parts else []
        own = [(output, self.literals, count) for count, output in enumerate(outputs, 1)]
        return own + [meaning for part in self._parts for meaning in part.meanings()]

    def _grow(self, count: int, cnf: "Cnf", clauses: list[int]) -> None:
        count = min(count, self.size)
        if len(self._outputs) >= count:
            return
        left, right = self._parts
        left._grow(count, cnf, clauses)
        right._grow(count, cnf, clauses)
        for total in range(len(self._outputs) + 1, count + 1):
            output = cnf.new_variable()
            self._outputs.append(output)
            for in_left in range(max(0, total - right.size), min(total, left.size) + 1):
                if in_left > 0:
                    clauses.append(-left._outputs[in_left - 1])
                if in_left < total:
                    clauses.append(-right._outputs[total - in_left - 1])
                clauses += (output, 0)
