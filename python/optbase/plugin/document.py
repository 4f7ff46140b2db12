"""The answers to questions, as members of the JSON document that patches/src/json.cpp writes.

The module `json` would not do: it writes no decimal exactly, and is slow to import.
"""

from _json import encode_basestring as quoted

from optbase.opb.integers import format_integer
from optbase.questions.naming import citation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

    from optbase.plugin.host import Host
    from optbase.portfolio.shared import Shared
    from optbase.questions.inquiry import Inquiry
    from optbase.questions.naming import Projection

_TRUTH = ("false", "true")
_CITATION = ("position", "line", "text", "weight")


class Document:
    """Its methods are those of `Comments`."""

    def __init__(
        self, host: "Host", shared: "Shared", inquiry: "Inquiry", projection: "Projection | None"
    ) -> None:
        self._shared, self._statements = shared, shared.statements
        self._inquiry, self._projection = inquiry, projection
        self._shows_violated = shared.statements.soft or bool(host.option("violated"))
        self._names: list[str] = []
        self._template = ""  # of a model, with %s for each value
        self._citations: dict[int, str] = {}

    def details(self, model: bytes) -> str:
        whole = model[: self._statements.used_variables].ljust(self._statements.variables, b"\0")
        return self._solution(whole, self._model(whole))

    def listed(self, model: bytes) -> str:
        projection = self._projection
        return self._solution(
            model, _values(projection.values(model)) if projection else self._model(model)
        )

    def findings(self) -> str:
        shared, inquiry, statements = self._shared, self._inquiry, self._statements
        has_bound = statements.has_objective and not (shared.exhausted and shared.incumbent is None)
        bound = statements.value_text(shared.as_read(shared.lower_bound)) if has_bound else "null"
        members = [f'"bound": {bound}']
        if inquiry.conflict is not None:
            members.append(f'"conflict": {self._cited(inquiry.conflict)}')
        if inquiry.lists or inquiry.counts:
            members.append(f'"count": {format_integer(inquiry.count)}')
        if len(members) > 1:
            members.append(f'"complete": {_TRUTH[inquiry.is_complete]}')
        if inquiry.lists and not inquiry.count:  # the host starts the list with its first item
            members.append('"solutions": []')
        return ", ".join(members)

    def _solution(self, model: bytes, values: str) -> str:
        statements = self._statements
        objectives = list(map(statements.value_text, statements.objective_values(model)))
        members = [f'"objective": {objectives[0] if objectives else "null"}']
        if len(objectives) > 1:
            members.append(f'"objectives": [{", ".join(objectives)}]')
        members.append(f'"model": {values}')
        if self._shows_violated:
            members.append(f'"violated": {self._cited(statements.violated(model))}')
        return ", ".join(members)

    def _model(self, model: bytes) -> str:
        statements = self._statements
        if not self._template:
            self._names = list(map(statements.name, range(1, statements.variables + 1)))
            members = [quoted(name).replace("%", "%%") + ": %s" for name in self._names]
            self._template = "{" + ", ".join(members) + "}"
        if statements.notation and statements.notation.has_integers:
            named = dict(zip(self._names, map(bool, model), strict=False))
            return _values(statements.notation.named(named))
        return self._template % tuple([_TRUTH[value] for value in model[: len(self._names)]])

    def _cited(self, rows: list[int]) -> str:
        statements, citations = self._statements, self._citations
        for row in rows:
            if row not in citations:
                fields = citation(statements, row, statements.name, self._inquiry.goal)
                citations[row] = _values(dict(zip(_CITATION, fields, strict=True)))
        return f"[{', '.join(map(citations.__getitem__, rows))}]"


def json_members(values: "Mapping[str, Any]") -> str:
    return ", ".join([f"{quoted(name)}: {_value(value)}" for name, value in values.items()])


def _values(values: "Mapping[str, Any]") -> str:
    return "{" + json_members(values) + "}"


def _value(value: "Any") -> str:
    """A number may also be a decimal."""
    if isinstance(value, dict):
        return _values(value)
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if value is None or isinstance(value, str):
        return "null" if value is None else quoted(value)
    if isinstance(value, int):
        return _TRUTH[value] if isinstance(value, bool) else format_integer(value)
    from optbase.opb.decimals import format_decimal

    return format_decimal(value)
