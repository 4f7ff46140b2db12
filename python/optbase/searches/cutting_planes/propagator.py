# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Unit propagation of clauses, cardinality constraints and general constraints.

General constraints are watched (Devriendt 2020), with the sum of the watches kept outside the
constraint (Nieuwenhuis, Oliveras, Rodríguez-Carbonell and Zhao 2024). A watch is given up only when
its constraint has to be read anyway, so a constraint that needs most of its literals is counted.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Integers
from optbase.searches.cutting_planes.database import Database
from optbase.searches.cutting_planes.trail import Trail
from optbase.searches.cutting_planes.watches import Watches
from optbase.searches.cutting_planes.wide import WideConstraint

if not cython.compiled:
    from optbase.problem.sorting import sort
    from optbase.searches.cutting_planes.layout import (
        COUNTERS,
        CURSOR,
        DEGREE,
        EPOCH,
        GENERAL,
        HEAD,
        KIND,
        LARGEST_STORED,
        LITERALS,
        NEVER,
        NO_CONSTRAINT,
        SIZE,
        SLOT,
        TERMS,
        WATCHES,
    )


class Propagator:
    """The literals before `done` on the trail are propagated, up to a `conflict`."""

    def __init__(self, trail: Trail, database: Database) -> None:
        self.trail, self.database, self.watches = trail, database, Watches()
        self.done = self.epoch = self.propagations = 0
        self.conflict = NO_CONSTRAINT
        self.keys = Integers()

    def assign(self, literal: int, reason: int) -> None:
        position = self.trail.size
        self.trail.when.at[literal] = position
        self.trail.literals.at[position] = literal
        self.trail.reasons.at[position] = reason
        self.trail.levels.at[position] = self.trail.level
        self.trail.size = position + 1

    def propagate(self) -> bool:
        """Says whether it ended without a conflict."""
        heads = self.watches.heads.at
        while self.conflict == NO_CONSTRAINT and self.done < self.trail.size:
            false = self.trail.literals.at[self.done] ^ 1
            self.done += 1
            self.propagations += 1
            self.trail.ticks += 6
            head = HEAD * false
            if heads[head + WATCHES] != heads[head + WATCHES + 1]:
                self._visit_watches(false)
            if heads[head + COUNTERS] != heads[head + COUNTERS + 1]:
                self._visit_counters(false)
        return self.conflict == NO_CONSTRAINT

    def backjump(self, level: int) -> int:
        trail, heads, pool = self.trail, self.watches.heads.at, self.watches.pool.at
        when, excesses, size = trail.when.at, self.database.excesses.at, trail.starts.at[level]
        ticks = 0
        for position in range(size, trail.size):
            literal = trail.literals.at[position]
            when[literal] = NEVER
            if position < self.done:
                head = HEAD * (literal ^ 1) + COUNTERS
                ticks += heads[head + 1] - heads[head]
                for word in range(heads[head], heads[head + 1], 3):
                    if pool[word] >= 0:
                        excesses[pool[word]] += pool[word + 1]
                    else:
                        self._wide(~pool[word]).count(pool[word + 2], 1)
        trail.ticks += ticks // 4 + trail.size - size
        trail.size, trail.level, self.done = size, level, min(self.done, size)
        self.conflict, self.epoch = NO_CONSTRAINT, (self.epoch + 1) & LARGEST_STORED
        return 0

    def attach(self, place: int) -> int:
        """Watches a constraint that is not violated, and whose false literals are propagated."""
        if self.database.words.at[place + KIND] == GENERAL:
            return self._attach_general(place)
        words, when, first = self.database.words.at, self.trail.when.at, place + LITERALS
        size, degree = words[place + SIZE], words[place + DEGREE]
        if self.trail.level:  # the literals that were false last, or never, come first
            self.keys.size = 0
            for word in range(first, first + size):
                self._rank(words[word], words[word])
            self.trail.ticks += sort(self.keys)
            for term in range(size):
                words[first + term] = self.keys.at[term] & LARGEST_STORED
        for term in range(degree + 1):
            if degree > 1:
                self._watch(words[first + term], ~term, place)
            else:
                other = words[first + 1 - term]
                self._watch(words[first + term], other, place if size > 2 else ~place)
        if when[words[first + degree] ^ 1] != NEVER:
            for word in range(first, first + degree):
                if when[words[word]] == NEVER:
                    self.assign(words[word], place)
        return 0

    def attach_wide(self, index: int) -> int:
        wide = self._wide(index)
        for term in range(wide.literals.size):
            self._count(wide.literals.at[term], ~index, 0, term)
        return self.visit_wide(index)

    def detach_wide(self, index: int) -> int:
        wide = self._wide(index)
        for term in range(wide.literals.size):
            self.watches.remove_counter(wide.literals.at[term], ~index)
        self.database.wide[index] = None
        return 0

    def visit_wide(self, index: int) -> int:
        wide = self._wide(index)
        if wide.is_violated():
            self.conflict = -2 - index
            return 0
        while literal := wide.next_forced(self.epoch):
            self.assign(literal, -2 - index)
        return 0

    def _wide(self, index: int) -> WideConstraint:
        return cython.cast(WideConstraint, self.database.wide[index])  # type: ignore

    def _rank(self, literal: int, value: int) -> int:
        earliness = NEVER - self.trail.when.at[literal ^ 1]
        return self.keys.push(earliness << 31 | value)

    def _watch(self, literal: int, hint: int, constraint: int) -> int:
        heads, head = self.watches.heads.at, HEAD * literal + WATCHES
        if heads[head + 1] == heads[head + 2]:
            self.watches.widen(head)
        pool, end = self.watches.pool.at, heads[head + 1]
        pool[end], pool[end + 1], heads[head + 1] = hint, constraint, end + 2
        return 0

    def _count(self, literal: int, slot: int, coefficient: int, term: int) -> int:
        heads, head = self.watches.heads.at, HEAD * literal + COUNTERS
        if heads[head + 1] == heads[head + 2]:
            self.watches.widen(head)
        pool, end = self.watches.pool.at, heads[head + 1]
        pool[end], pool[end + 1], pool[end + 2] = slot, coefficient, term
        heads[head + 1] = end + 3
        return 0

    def _visit_watches(self, false: int) -> int:
        heads, pool, head = self.watches.heads.at, self.watches.pool.at, HEAD * false + WATCHES
        words, when = self.database.words.at, self.trail.when.at
        read, kept, end = heads[head], heads[head], heads[head + 1]
        ticks = (end - read) >> 1
        while read < end:
            hint, place = pool[read], pool[read + 1]
            pool[kept], pool[kept + 1] = hint, place
            read, kept = read + 2, kept + 2
            if hint < 0:
                if self._visit_cardinality(place, ~hint):
                    kept, pool = kept - 2, self.watches.pool.at
                elif self.conflict != NO_CONSTRAINT:
                    break
                continue
            if when[hint] != NEVER:
                continue
            if place < 0:
                place = ~place
            else:
                first = place + LITERALS
                hint = pool[kept - 2] = words[first] ^ words[first + 1] ^ false
                ticks += 6
                if when[hint] != NEVER:
                    continue
                word = self._unfalsified(place, first + 2)
                if word:
                    words[first], words[first + 1], words[word] = hint, words[word], false
                    self._watch(words[first + 1], hint, place)
                    kept, pool, ticks = kept - 2, self.watches.pool.at, ticks + 4
                    continue
            if when[hint ^ 1] != NEVER:
                self.conflict = place
                break
            self.assign(hint, place)
        while read < end:
            pool[kept] = pool[read]
            read, kept = read + 1, kept + 1
        heads[head + 1] = kept
        self.trail.ticks += ticks
        return 0

    def _unfalsified(self, place: int, first: int) -> int:
        """The word from `first` on with a literal that is not false, or 0. It goes round."""
        words, when = self.database.words.at, self.trail.when.at
        start, end = first + words[place + CURSOR], place + LITERALS + words[place + SIZE]
        for word in range(start, end):
            if when[words[word] ^ 1] == NEVER:
                words[place + CURSOR] = word - first
                self.trail.ticks += (word - start) >> 1
                return word
        self.trail.ticks += (end - first) >> 1
        for word in range(first, start):
            if when[words[word] ^ 1] == NEVER:
                words[place + CURSOR] = word - first
                return word
        return 0

    def _visit_cardinality(self, place: int, term: int) -> bool:
        """Says whether the watch has moved."""
        words, when, first = self.database.words.at, self.trail.when.at, place + LITERALS
        end = first + words[place + DEGREE] + 1
        self.trail.ticks += 8
        word = self._unfalsified(place, end)
        if word:
            words[first + term], words[word] = words[word], words[first + term]
            self._watch(words[first + term], ~term, place)
            return True
        self.trail.ticks += end - first
        for word in range(first, end):
            if when[words[word] ^ 1] != NEVER and word != first + term:
                self.conflict = place
                return False
        for word in range(first, end):
            if when[words[word]] == NEVER and word != first + term:
                self.assign(words[word], place)
        return False

    def _visit_counters(self, false: int) -> int:
        """It counts on past a conflict, so that a backjump has whole lists to undo."""
        heads, pool, head = self.watches.heads.at, self.watches.pool.at, HEAD * false + COUNTERS
        excesses, word, end = self.database.excesses.at, heads[head], heads[head + 1]
        self.trail.ticks += (end - word) // 3
        while word < end:
            slot = pool[word]
            if slot < 0:
                if self._wide(~slot).count(pool[word + 2], -1) and self.conflict == NO_CONSTRAINT:
                    self.visit_wide(~slot)
            else:
                before = excesses[slot]
                excesses[slot] = before - pool[word + 1]
                if before < pool[word + 1] and self.conflict == NO_CONSTRAINT:
                    released = self._visit_general(slot, pool[word + 2], before >= 0)
                    pool = self.watches.pool.at
                    if released:
                        end -= 3
                        pool[word], pool[word + 1] = pool[end], pool[end + 1]
                        pool[word + 2] = pool[end + 2]
                        continue
            word += 3
        heads[head + 1] = end
        return 0

    def _visit_general(self, slot: int, term: int, has_unwatched: bool) -> bool:
        """Says whether the watch is given up.

        With a negative excess, every literal that is not false is watched. Until the next backjump,
        the terms before the cursor need no second look.
        """
        words, when, place = (
            self.database.words.at,
            self.trail.when.at,
            self.database.places.at[slot],
        )
        first, excess = place + TERMS, self.database.excesses.at[slot]
        word = first + (words[place + CURSOR] if words[place + EPOCH] == self.epoch else 0)
        end, start = first + 2 * words[place + SIZE], word
        words[place + EPOCH] = self.epoch
        if has_unwatched:
            while word < end and excess < 0:
                if words[word + 1] > 0 and when[words[word] ^ 1] == NEVER:
                    self._count(words[word], slot, words[word + 1], (word - first) >> 1)
                    excess += words[word + 1]
                    words[word + 1] = -words[word + 1]
                word += 2
            self.database.excesses.at[slot] = excess
            self.trail.ticks += 12 + ((word - start) >> 1)
            if excess >= 0:
                words[place + CURSOR] = word - first
                words[first + 2 * term + 1] = -words[first + 2 * term + 1]
                return True
            word = start = first
        slack = excess + abs(words[first + 1])
        if slack < 0:
            self.conflict = place
            return False
        while word < end and abs(words[word + 1]) > slack:
            if when[words[word]] == NEVER and when[words[word] ^ 1] == NEVER:
                self.assign(words[word], place)
            word += 2
        words[place + CURSOR] = word - first
        self.trail.ticks += 8 + ((word - start) >> 1)
        return False

    def _attach_general(self, place: int) -> int:
        words, when, first = self.database.words.at, self.trail.when.at, place + TERMS
        slot, size = words[place + SLOT], words[place + SIZE]
        excess = -self.database.degrees.at[slot] - words[first + 1]
        self.keys.size = 0
        for term in range(size):
            literal = words[first + 2 * term]
            if when[literal ^ 1] != NEVER:
                self._rank(literal, term)
            elif excess < 0:
                excess += self._watch_term(place, term)
        self.database.excesses.at[slot] = excess
        if excess < 0:
            self.trail.ticks += sort(self.keys)
            for rank in range(self.keys.size):
                if excess < 0:
                    excess += self._watch_term(place, self.keys.at[rank] & LARGEST_STORED)
            self._visit_general(slot, 0, False)
        return 0

    def _watch_term(self, place: int, term: int) -> int:
        """Returns its coefficient."""
        words, word = self.database.words.at, place + TERMS + 2 * term
        coefficient: int = words[word + 1]
        self._count(words[word], words[place + SLOT], coefficient, term)
        words[word + 1] = -coefficient
        self.trail.ticks += 4
        return coefficient
