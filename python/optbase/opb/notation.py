"""How the answer to a problem is spelled, where its format is not OPB."""

from optbase.opb.integers import format_integer
from optbase.problem.pacing import blocks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from fractions import Fraction

    from optbase.problem.statements import Statements


class Notation:
    """A value is that of the statements' objective. The user's may have another scale."""

    has_integers = False  # whether `named` changes a model
    comment: str | None = None  # on how the text was read

    def user_value(self, value: int) -> "int | Fraction":
        return value

    def value_text(self, value: int) -> str:
        """`user_value` as it is printed."""
        return format_integer(value)

    def value_of(self, user_value: "int | Fraction") -> "int | Fraction":
        """The inverse of `user_value`, also as it is printed."""
        return user_value

    def model_text(self, statements: "Statements", model: bytes) -> bytes:
        """What follows the `v`. Variables past the model's end are false."""
        raise NotImplementedError

    def named(self, values: dict[str, bool]) -> dict[str, bool]:
        """A model in the user's terms, from one of the statements' variables."""
        return values

    def unnamed(self, values: "Mapping[str, bool]") -> "Mapping[str, bool]":
        """The inverse of `named`, for a part of a model too. Raises ValueError."""
        return values

    def standard_words(self, words: list[bytes]) -> list[bytes]:
        """Those of a `v` line, as OPB has them. Raises ValueError."""
        raise NotImplementedError

    def variable(self, name: str) -> "tuple[str, list[str]] | None":
        """What `named` calls a variable of the user's, and the statements' names of its digits."""
        return name, [name]

    def word(self, name: str, value: bool) -> str:
        """An item of `named`, as a part of a model is printed."""
        return name if value else f"-{name}"

    def constraint_text(self, statements: "Statements", row: int) -> str:
        """In the user's terms."""
        raise NotImplementedError

    def domains(self, statements: "Statements") -> list[int]:
        """The constraints that only keep an integer within its bounds."""
        return []


class ClauseNotation(Notation):
    """As the SAT competition has it, or with `as_bits` as the MaxSAT Evaluation."""

    def __init__(self, variables: int, as_bits: bool, has_header: bool) -> None:
        self._variables, self._as_bits, self.has_header = variables, as_bits, has_header

    def model_text(self, statements: "Statements", model: bytes) -> bytes:
        values = model[: statements.used_variables].ljust(self._variables, b"\0")
        if self._as_bits:
            return b" " + values.translate(b"01".ljust(256))
        parts = [
            b" %d" * len(block) % tuple([v if values[v - 1] else -v for v in block])
            for block in blocks(range(1, len(values) + 1))
        ]
        return b"".join([*parts, b" 0"])

    def variable(self, name: str) -> "tuple[str, list[str]] | None":
        return super().variable("x" + name.removeprefix("x"))

    def word(self, name: str, value: bool) -> str:
        return super().word(name[1:], value)

    def constraint_text(self, statements: "Statements", row: int) -> str:
        return " ".join(map(str, [*statements.statement(row)[0], 0]))

    def standard_words(self, words: list[bytes]) -> list[bytes]:
        """Earlier MaxSAT Evaluations had literals too."""
        bits = words[0] if self._as_bits and len(words) == 1 else b""
        if len(bits) == self._variables and not bits.strip(b"01"):
            return [b"-x%d" % v if bit == 48 else b"x%d" % v for v, bit in enumerate(bits, 1)]
        literals = [word for word in words if word != b"0"]
        return [b"-x" + each[1:] if each[:1] == b"-" else b"x" + each for each in literals]
