"""All solutions, by backtracking over the variables in their order."""

STEPS = 6_000

# For a relation, the sign of each inequality that it asks for, and by how much that must hold.
SIDES = {
    ">=": [(1, 0)],
    ">": [(1, 1)],
    "<=": [(-1, 0)],
    "<": [(-1, 1)],
    "=": [(1, 0), (-1, 0)],
    "!=": [],
}


def solutions(problem, steps=STEPS):
    """A list, or None if that takes more than `steps` assignments of a variable."""
    hard = [each for each in problem.constraints if each.weight is None]
    slacks = []  # of each inequality, if all its undecided terms go its way
    decided_by = [[] for _ in range(problem.variables + 1)]  # a term, by its last variable
    for constraint in hard:
        for sign, margin in SIDES[constraint.relation]:
            slack = -sign * constraint.bound - margin
            for weight, literals in constraint.terms:
                slack += max(0, sign * weight)
                term = (len(slacks), abs(weight), sign * weight < 0, literals)
                decided_by[max(map(abs, literals))].append(term)
            slacks.append(slack)
    true, found = set(), []

    def extend(variable):
        nonlocal steps
        if variable > problem.variables:
            found.append(frozenset(true))
            return
        for literal in (-variable, variable):
            steps -= 1
            if steps < 0:
                return
            true.add(literal)
            losses, possible = [], True
            for row, loss, harmful, literals in decided_by[variable]:
                if true.issuperset(literals) == harmful:
                    losses.append((row, loss))
                    slacks[row] -= loss
                    if slacks[row] < 0:
                        possible = False
                        break
            if possible:
                extend(variable + 1)
            for row, loss in losses:
                slacks[row] += loss
            true.remove(literal)

    if min(slacks, default=0) >= 0:
        extend(1)
    if steps < 0:
        return None
    for constraint in hard:
        if constraint.relation == "!=":
            found = list(filter(constraint.holds, found))
    return list(filter(problem.within_limits, found))
