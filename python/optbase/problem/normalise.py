# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""The normal form of a linear problem, which has the same models over the same variables.

Propagation comes first, and once is enough: dividing, saturating and joining constraints leave
each of them forcing just what it forced before.
"""

from _heapq import heappop, heappush

from optbase.problem import NONE, WIDE, poll
from optbase.problem.problem import Problem
from optbase.problem.store import Integers, Ints, Store, checked, merged

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_SHORT = 16  # Propagation scans a constraint of so many terms again, and heaps a longer one.


def normalise(problem: Problem, fixed: "Iterable[int]" = ()) -> Problem:
    """The problem with the literals of `fixed` true, and with all that they and it force.

    No fixed variable is left in a constraint or the objective, and all coefficients are positive.
    A constraint has a gcd of 1, and either is saturated with a lower bound alone, or has
    `0 < lower <= upper < sum(coefficients)`. Of those that bound one sum or its negation, one is
    left, unless all are clauses. Constraints and terms keep their order.
    """
    propagator = _Propagator(problem.constraints, problem.variables)
    for literal in [*problem.fixed, *fixed]:
        propagator.assume(checked(literal, problem.variables))
    propagator.propagate()
    rest = _Rest(propagator)
    objective, offset = propagator.objective(*problem.objective)
    trail, conflict = propagator.trail, propagator.conflict
    del propagator
    if conflict is None:
        conflict = rest.simplify(problem.variables)
    result = rest.problem(problem.variables, conflict)
    result.objective, result.offset, result.fixed = objective, problem.offset + offset, trail
    if problem.origin:
        result.origin = problem.origin.normalised(result)
    return result


def saturated(inequalities: Store, variables: int) -> Problem:
    """Each inequality in normal form by itself, but for those that always or never hold."""
    rest = _Rest(_Propagator(inequalities, variables))
    rest.divide()
    rest.saturate()
    return rest.problem(variables, None)


def _less(left: Integers, here: int, right: Integers, there: int) -> bool:
    """Compares two entries that are not negative."""
    if left.at[here] == WIDE:
        return bool(left.get(here) < right.get(there))
    return bool(left.at[here] < right.at[there])


class _Propagator:
    """Constraints with positive coefficients, each with a slack on either side.

    Of the literals that have no value yet, the false ones may weigh up to `spare` and the true ones
    up to `room`. `conflict` is None, or lists the constraint that failed, if one did.
    """

    def __init__(self, constraints: Store, variables: int) -> None:
        self.rows = constraints.copy()
        self.rows.own()
        self.spare, self.room = self.rows.lower, self.rows.upper
        self.heaviest = Integers()  # Each constraint's term of the greatest coefficient.
        # For long constraints, `term - coefficient * end` of each term that may yet be forced.
        self.heaps: dict[int, list[int]] = {}
        self.variables = variables
        self.true = Ints()  # For each variable, its true literal or 0.
        self.true.reserve(variables + 1)
        self.trail: list[int] = []
        self.conflict: list[int] | None = None
        seen = Ints()
        for row in range(len(self.rows)):
            self._load(row, 0 if self.rows.is_plain(row, seen) else self._merge(row))

    def _merge(self, row: int) -> int:
        """Merge the terms in their place, fill up with zeros, and return the constant."""
        rows, start = self.rows, self.rows.starts.at[row]
        literals, coefficients, _, _ = rows.row(row)
        literals, coefficients, constant = merged(literals, coefficients)
        for term in range(start, rows.starts.at[row + 1]):
            rows.coefficients.at[term] = 0
        for place in range(len(literals)):
            rows.literals.at[start + place] = literals[place]
            rows.coefficients.put(start + place, coefficients[place])
        return constant

    def _load(self, row: int, constant: int) -> int:
        literals, coefficients = self.rows.literals, self.rows.coefficients
        start, end = self.rows.starts.at[row], self.rows.starts.at[row + 1]
        least, most = coefficients.total(start, end, -1), coefficients.total(start, end, 1)
        lower, upper = self.rows.lower.get(row), self.rows.upper.get(row)
        total = most - least
        spare = total if lower is None else most + constant - lower
        room = total if upper is None else upper - constant - least
        if spare < 0 or room < 0:
            self.conflict, spare, room = [row], total, total
        self.spare.put(row, spare)
        self.room.put(row, room)
        heaviest = start
        for term in range(start, end):
            if abs(literals.at[term]) > self.variables:
                checked(literals.at[term], self.variables)
            if coefficients.at[term] < 0:
                literals.at[term], coefficients.at[term] = (
                    -literals.at[term],
                    -coefficients.at[term],
                )
            elif coefficients.at[term] == WIDE and coefficients.get(term) < 0:
                literals.at[term] = -literals.at[term]
                coefficients.put(term, -coefficients.get(term))
            if _less(coefficients, heaviest, coefficients, term):
                heaviest = term
        return self.heaviest.push(heaviest)

    def assume(self, literal: int) -> int:
        if self.true.at[abs(literal)] == 0:
            self.true.at[abs(literal)] = literal
            self.trail.append(literal)
            if len(self.trail) & 0xFFF == 0:
                poll()
        elif self.true.at[abs(literal)] != literal:
            self.conflict = []
        return 0

    def propagate(self) -> int:
        rows = self.rows
        for row in range(len(rows)):
            rows.pace(row)
            self._force_all(row)
        if not self.trail:
            return 0
        # The occurrences of variable v lie from firsts[v] to firsts[v + 1].
        firsts, terms, owners = Integers(), Integers(), Ints()
        self._list_occurrences(firsts, terms, owners)
        done = visits = 0
        while done < len(self.trail) and self.conflict is None:
            literal = self.trail[done]
            done += 1
            for place in range(firsts.at[abs(literal)], firsts.at[abs(literal) + 1]):
                visits += 1
                if visits & 0x3FFF == 0:
                    poll()
                row, term = owners.at[place], terms.at[place]
                slack = self.room if rows.literals.at[term] == literal else self.spare
                if _less(slack, row, rows.coefficients, term):
                    self.conflict = [row]
                    break
                if slack.at[row] == WIDE:
                    slack.put(row, slack.get(row) - rows.coefficients.get(term))
                else:
                    slack.at[row] -= rows.coefficients.at[term]
                self._force_all(row)
        return 0

    def _list_occurrences(self, firsts: Integers, terms: Integers, owners: Ints) -> int:
        rows = self.rows
        firsts.reserve(self.variables + 3)
        terms.reserve(rows.literals.size)
        owners.reserve(rows.literals.size)
        for row in range(len(rows)):
            rows.pace(row)
            for term in range(rows.starts.at[row], rows.starts.at[row + 1]):
                firsts.at[abs(rows.literals.at[term]) + 2] += 1
        for variable in range(self.variables + 2):
            firsts.at[variable + 1] += firsts.at[variable]
        for row in range(len(rows)):
            rows.pace(row)
            for term in range(rows.starts.at[row], rows.starts.at[row + 1]):
                variable = abs(rows.literals.at[term])
                place = firsts.at[variable + 1]
                firsts.at[variable + 1] = place + 1
                terms.at[place], owners.at[place] = term, row
        return 0

    def _force_all(self, row: int) -> int:
        start, end = self.rows.starts.at[row], self.rows.starts.at[row + 1]
        if start == end or not self._force(row, self.heaviest.at[row]):
            return 0
        if end - start <= _SHORT:
            for term in range(start, end):
                self._force(row, term)
            return 0
        if row not in self.heaps:
            heap = self.heaps[row] = []
            for term in range(start, end):
                if term & 0xFFFF == 0:
                    poll()
                heappush(heap, term - self.rows.coefficients.get(term) * end)
        heap = self.heaps[row]
        while heap and self._force(row, heap[0] % end):
            heappop(heap)
        return 0

    def _force(self, row: int, term: int) -> bool:
        """Whether the term outweighs a slack. If so, and its variable has no value, it gets one."""
        literal = self.rows.literals.at[term]
        if _less(self.room, row, self.rows.coefficients, term):
            literal = -literal
        elif not _less(self.spare, row, self.rows.coefficients, term):
            return False
        if self.true.at[abs(literal)] == 0:
            self.assume(literal)
        return True

    def objective(
        self, literals: "list[int]", coefficients: "list[int]"
    ) -> "tuple[tuple[list[int], list[int]], int]":
        """What is left of a sum, with positive coefficients, and a constant."""
        stated, offset = Store(), 0
        stated.append(literals, coefficients, None, None)
        if not stated.is_plain(0, Ints()):
            literals, coefficients, offset = merged(list(literals), list(coefficients))
        free, costs = [], []
        for place in range(len(literals)):
            if place & 0xFFFF == 0xFFFF:
                poll()
            literal, cost = checked(literals[place], self.variables), coefficients[place]
            if cost < 0:
                literal, cost, offset = -literal, -cost, offset + cost
            if self.true.at[abs(literal)] == 0:
                free.append(literal)
                costs.append(cost)
            elif self.true.at[abs(literal)] == literal:
                offset += cost
        return (free, costs), offset


class _Rest:
    """What propagation leaves of the constraints. One joined to another loses its bounds."""

    def __init__(self, propagator: _Propagator) -> None:
        self.rows = Store()
        self.origins = Ints()
        self.other_origins: dict[int, list[int]] = {}
        self.conflict: list[int] | None = None
        self.places = Integers()  # For each variable, its term in the constraint being matched.
        self._take_all(propagator)

    def _take_all(self, propagator: _Propagator) -> int:
        for row in range(len(propagator.rows)):
            propagator.rows.pace(row)
            self._take(propagator, row)
        return 0

    def _take(self, propagator: _Propagator, row: int) -> int:
        source, rows, start = propagator.rows, self.rows, self.rows.literals.size
        for term in range(source.starts.at[row], source.starts.at[row + 1]):
            variable = abs(source.literals.at[term])
            if source.coefficients.at[term] and not propagator.true.at[variable]:
                rows.push_term(source, term, 1)
        total = rows.coefficients.total(start, rows.literals.size, 1)
        spare, room = propagator.spare.get(row), propagator.room.get(row)
        if spare >= total:
            if room >= total:
                rows.literals.size = rows.coefficients.size = start
                return 0
            spare, room = room, spare
            for term in range(start, rows.literals.size):
                rows.literals.at[term] = -rows.literals.at[term]
        self.origins.push(row)
        rows.close(total - spare, room if room < total else None)
        return 0

    def simplify(self, variables: int) -> "list[int] | None":
        """Saturation can hide that two sums are the same, and also show it. Returns a conflict."""
        self.divide()
        self._join_all(variables)
        if self.saturate():
            self._join_all(variables)
        return self.conflict

    def divide(self) -> int:
        for row in range(len(self.rows)):
            self.rows.pace(row)
            self._divide(row)
        return 0

    def _divide(self, row: int) -> int:
        rows, start, end = self.rows, self.rows.starts.at[row], self.rows.starts.at[row + 1]
        divisor = rows.coefficients.gcd(start, end)
        if divisor > 1:
            for term in range(start, end):
                rows.coefficients.put(term, rows.coefficients.get(term) // divisor)
            rows.lower.put(row, -(-rows.lower.get(row) // divisor))
            if rows.upper.at[row] != NONE:
                rows.upper.put(row, rows.upper.get(row) // divisor)
        return self._check(row)

    def _check(self, row: int) -> int:
        if self.rows.upper.at[row] != NONE and _less(self.rows.upper, row, self.rows.lower, row):
            first = self.origins.at[row]
            self.conflict = self.conflict or [first, *self.other_origins.get(first, ())]
        return 0

    def saturate(self) -> bool:
        """Returns whether a constraint changed."""
        rows, any_changed = self.rows, False
        for row in range(len(rows)):
            rows.pace(row)
            if rows.upper.at[row] != NONE or rows.lower.at[row] == NONE:
                continue
            changed = False
            for term in range(rows.starts.at[row], rows.starts.at[row + 1]):
                if _less(rows.lower, row, rows.coefficients, term):
                    rows.coefficients.put(term, rows.lower.get(row))
                    changed = any_changed = True
            if changed:
                self._divide(row)
        return any_changed

    def _join_all(self, variables: int) -> int:
        """The other constraints enter a hash table; clauses only look there for their sum."""
        rows = self.rows
        others = rows.non_clauses()
        if not others:
            return 0
        table, hashes = Ints(), Ints()  # An entry of the table is 0, or an id plus 1.
        mask = (2 << len(others).bit_length()) - 1
        table.reserve(mask + 1)
        hashes.reserve(mask + 1)
        self.places.reserve(variables + 1)
        lengths = 0  # Those that occur in the table, as bits modulo 16.
        for row in others:
            rows.pace(row)
            if rows.lower.at[row] != NONE:
                lengths |= 1 << ((rows.starts.at[row + 1] - rows.starts.at[row]) & 15)
                self._look_up(row, table, hashes, mask, True)
        for row in range(len(rows)):
            length = rows.starts.at[row + 1] - rows.starts.at[row]
            if rows.is_clause(row) and lengths >> (length & 15) & 1:
                self._look_up(row, table, hashes, mask, False)
        return 0

    def _look_up(self, row: int, table: Ints, hashes: Ints, mask: int, enters: bool) -> int:
        code = self._hash(row)
        slot = code & mask
        while table.at[slot]:
            if hashes.at[slot] == code and (sign := self._match(table.at[slot] - 1, row)):
                return self._join(table.at[slot] - 1, row, sign)
            slot = (slot + 1) & mask
        if enters:
            table.at[slot], hashes.at[slot] = row + 1, code
        return 0

    def _hash(self, row: int) -> int:
        """31 bits that depend neither on the order of the terms nor on negating all of them."""
        rows, plain, negated = self.rows, 0, 0
        for term in range(rows.starts.at[row], rows.starts.at[row + 1]):
            coefficient = rows.coefficients.at[term]
            if coefficient == WIDE:
                coefficient = hash(rows.coefficients.get(term))
            salt = _mixed(coefficient) + (coefficient >> 31)
            plain += _mixed(salt + rows.literals.at[term])
            negated += _mixed(salt - rows.literals.at[term])
        return _mixed(min(plain, negated))

    def _match(self, kept: int, row: int) -> int:
        """1 if the two have the same terms, -1 if so with all literals negated, and else 0."""
        rows, sign = self.rows, 0
        start, end = rows.starts.at[kept], rows.starts.at[kept + 1]
        if end - start != rows.starts.at[row + 1] - rows.starts.at[row]:
            return 0
        for term in range(start, end):
            self.places.at[abs(rows.literals.at[term])] = term
        for term in range(rows.starts.at[row], rows.starts.at[row + 1]):
            literal = rows.literals.at[term]
            twin = self.places.at[abs(literal)]
            sign = sign or (1 if rows.literals.at[twin] == literal else -1)
            if (
                not start <= twin < end
                or rows.literals.at[twin] != sign * literal
                or _less(rows.coefficients, twin, rows.coefficients, term)
                or _less(rows.coefficients, term, rows.coefficients, twin)
            ):
                return 0
        return sign

    def _join(self, kept: int, row: int, sign: int) -> int:
        rows = self.rows
        total = rows.coefficients.total(rows.starts.at[row], rows.starts.at[row + 1], 1)
        lower, upper = rows.lower.get(row), self._upper(row, total)
        if sign < 0:
            lower, upper = total - upper, total - lower
        upper = min(upper, self._upper(kept, total))
        rows.lower.put(kept, max(lower, rows.lower.get(kept)))
        rows.upper.put(kept, upper if upper < total else None)
        rows.lower.at[row] = rows.upper.at[row] = NONE
        origins = self.other_origins.setdefault(self.origins.at[kept], [])
        origins += [self.origins.at[row], *self.other_origins.pop(self.origins.at[row], ())]
        return self._check(kept)

    def _upper(self, row: int, total: int) -> int:
        return total if self.rows.upper.at[row] == NONE else self.rows.upper.get(row)

    def problem(self, variables: int, conflict: "list[int] | None") -> Problem:
        rows, origins = self.rows, self.origins
        if conflict is not None:
            rows, origins = Store(), Ints()
            rows.close(1, None)
            for origin in conflict:
                origins.push(origin)
        elif self.other_origins:
            rows, origins = Store(), Ints()
            for row in range(len(self.rows)):
                if self.rows.lower.at[row] != NONE:
                    rows.push_row(self.rows, row)
                    origins.push(self.origins.at[row])
        result = Problem(variables, rows)
        result.first_origins = origins
        result.other_origins, result.refuted = self.other_origins, conflict is not None
        return result


def _mixed(number: int) -> int:
    """A hash of the low 31 bits, whose every step stays within 63."""
    number = (number & 0x7FFFFFFF) * 0x5BD1E995 & 0x7FFFFFFF
    number = (number ^ number >> 15) * 0x2C1B3C6D & 0x7FFFFFFF
    return number ^ number >> 14
