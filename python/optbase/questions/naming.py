"""Variables and constraints, as the user knows them."""

from optbase.opb.errors import quote
from optbase.opb.integers import format_integer
from optbase.opb.notation import Notation
from optbase.questions.inquiry import LIMIT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from optbase.problem.statements import Statements, Term


def split_names(text: str) -> list[str]:
    """At commas and blanks, except within brackets and quotes."""
    names, depth, is_quoted = [""], 0, False
    for character in text:
        is_quoted ^= character == '"'
        depth += 0 if is_quoted else (character in "([{") - (character in ")]}")
        if depth <= 0 and not is_quoted and (character == "," or character.isspace()):
            names.append("")
        else:
            names[-1] += character
    return [name for name in names if name]


class Projection:
    """The `variables` behind some of the user's names, or else those of a `preserved:` line."""

    def __init__(self, statements: "Statements", names: "Iterable[str] | None") -> None:
        """Raises ValueError for a name that the problem lacks."""
        self._notation = notation = statements.notation or Notation()
        if names is None:
            self._digits = {statements.name(v): v for v in statements.preserved or ()}
            self._names = list(self._digits)
        else:
            numbers = {statements.name(v): v for v in range(1, statements.variables + 1)}
            self._names, self._digits = [], {}
            for name in names:
                found = notation.variable(name)
                if found is None or not all([digit in numbers for digit in found[1]]):
                    shown = quote(name.encode(errors="replace"))
                    raise ValueError(f"the problem has no variable {shown}")
                self._names.append(found[0])
                self._digits.update({digit: numbers[digit] for digit in found[1]})
        self.variables = list(self._digits.values())

    def values(self, model: bytes) -> dict[str, bool]:
        named = self._notation.named({name: model[v - 1] == 1 for name, v in self._digits.items()})
        return {name: named[name] for name in self._names}

    def text(self, model: bytes) -> str:
        return "".join([" " + self._notation.word(*item) for item in self.values(model).items()])


def terms_text(
    terms: "list[Term]", coefficients: list[int], name: "Callable[[int], str]"
) -> list[str]:
    """The words of a sum in OPB."""
    words = []
    for term, coefficient in zip(terms, coefficients, strict=True):
        words.append(format_integer(coefficient, signed=True))
        for literal in term if isinstance(term, tuple) else (term,):
            words.append("~" * (literal < 0) + name(abs(literal)))
    return words


def citation(
    statements: "Statements", row: int, name: "Callable[[int], str]", goal: int | None = None
) -> tuple[int | None, int | None, str, int | None]:
    """The fields of an `optbase.Citation`. `name` spells a variable of OPB."""
    if row == LIMIT:
        top = statements.top_cost
        if goal is None or (top is not None and top <= goal):
            return None, None, f"cost < {format_integer(top or 0)}", None
        relation = ">=" if statements.maximises else "<="
        return None, None, f"objective {relation} {statements.value_text(goal)}", None
    terms, coefficients, relation, bound, weight, line = statements.statement(row)
    if statements.notation:
        text = statements.notation.constraint_text(statements, row)
    else:
        text = " ".join([*terms_text(terms, coefficients, name), relation, format_integer(bound)])
    return row, None if line < 0 else line, text, weight
