# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: auto_pickle=False, binding=False
"""The clauses of one constraint, to be copied for others that differ in their literals only."""

from optbase.encoding.clausifier import Clausifier
from optbase.encoding.gates import Ints


class Template:
    """All that `source` has written about `literals`, with new variables above `first`.

    Here the k-th of those literals is variable k, and the new variables follow them.
    """

    def __init__(self, source: Clausifier, literals: "list[int]", first: int) -> None:
        self._read(source, literals, first)

    def _read(self, source: Clausifier, literals: "list[int]", first: int) -> int:
        self._inputs, self.variables = len(literals), source.top_id - first
        self.clauses = source.clauses
        self._words, self._names = source.output, Ints()
        self._names.reserve(self._inputs + 1)
        places = {}
        for place, literal in enumerate(literals, 1):
            places[literal], places[-literal] = place, -place
        words, shift = self._words, first - self._inputs
        for index in range(words.size):
            word = words.at[index]
            if abs(word) > first:
                words.at[index] = word - shift if word > 0 else word + shift
            elif word:
                words.at[index] = places[word]
        return 0

    def stamp(self, literals: "list[int]", target: Clausifier) -> int:
        """Write the clauses for as many other literals, each of another variable."""
        words, names, inputs, output = self._words, self._names, self._inputs, target.output
        if len(literals) != inputs:
            raise ValueError(f"the template has {inputs} literals, not {len(literals)}")
        for index in range(inputs):
            names.at[index + 1] = literals[index]
        shift = target.top_id - inputs
        for index in range(words.size):
            word = words.at[index]
            name = names.at[abs(word)] if abs(word) <= inputs else abs(word) + shift
            output.push(name if word > 0 else -name)
        target.top_id += self.variables
        target.clauses += self.clauses
        return 0
