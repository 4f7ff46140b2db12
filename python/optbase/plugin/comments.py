"""The answers to questions, as comment lines."""

from optbase.opb.integers import format_integer
from optbase.questions.naming import citation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.plugin.host import Host
    from optbase.portfolio.shared import Shared
    from optbase.questions.inquiry import Inquiry
    from optbase.questions.naming import Projection


class Comments:
    def __init__(
        self, host: "Host", shared: "Shared", inquiry: "Inquiry", projection: "Projection | None"
    ) -> None:
        self._statements, self._inquiry, self._projection = shared.statements, inquiry, projection
        self._mark = "" if host.option("comments_only") else "c "
        self._shows_violated = bool(host.option("violated"))
        self._lines: dict[int, str] = {}

    def details(self, model: bytes) -> str:
        """What ends the output, if this solution is the last."""
        if not self._shows_violated:
            return ""
        statements = self._statements
        rows = statements.violated(model)
        cost = format_integer(statements.objective_value(model) if statements.soft else 0)
        return self._cited(f"violated: {_counted(len(rows), 'soft constraint')}, cost {cost}", rows)

    def listed(self, model: bytes) -> str:
        projection = self._projection
        text = projection.text(model) if projection else self._statements.model_text(model).decode()
        return f"{self._mark}MODEL# {self._inquiry.count}:{text}\n"

    def findings(self) -> str:
        """What else ends the output."""
        inquiry, text = self._inquiry, ""
        if inquiry.conflict is not None:
            state = "minimal" if inquiry.is_complete else "not shown to be minimal"
            heading = f"conflict: {_counted(len(inquiry.conflict), 'constraint')}, {state}"
            text = self._cited(heading, inquiry.conflict)
        if inquiry.lists or inquiry.counts:
            count = "at least " * (not inquiry.is_complete) + format_integer(inquiry.count)
            text += f"{self._mark}models: {count}\n"
        return text

    def _cited(self, heading: str, rows: list[int]) -> str:
        statements, lines = self._statements, self._lines
        for row in rows:
            if row not in lines:
                _, line, text, weight = citation(
                    statements, row, statements.name, self._inquiry.goal
                )
                cost = "" if weight is None else f"[{format_integer(weight)}] "
                place = "limit" if line is None else f"line {line}"
                lines[row] = f"{self._mark}{place}: {cost}{text}\n"
        return "".join([f"{self._mark}{heading}\n", *map(lines.__getitem__, rows)])


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)
