"""Problems too large to enumerate, where groups, cores and fixed literals meet, against HiGHS."""

import random
import zlib

import highspy
import pytest

from solver.problems import RELATIONS, text_of, total
from solver.test_answers import ROUNDS


def grouped_problem(seed):
    """The size, objective and rows of a problem with a planted solution."""
    rng = random.Random(seed)
    planted, rows = [], []
    while len(planted) < 24:
        first, size = len(planted) + 1, rng.randint(2, 5)
        chosen = rng.randrange(size)
        planted += [index == chosen for index in range(size)]
        rows.append(([(1, [first + index]) for index in range(size)], rng.choice(["<=", "="]), 1))
    variables = range(1, len(planted) + 1)

    def terms(count, largest):
        signs = rng.choice([[1], [-1], [1, -1]])
        return [
            (rng.randint(1, largest) * rng.choice(signs), [variable])
            for variable in rng.sample(variables, count)
        ]

    for count, largest in [(1, 1), (1, 1), (3, 1), (3, 1), (4, 1), (8, 9), (16, 30), (16, 300)]:
        left = terms(count, largest)
        relation = rng.choice([">=", "<=", "="] if count < 16 else [">=", "<="])
        rows.append((left, relation, total(left, planted)))
    return len(planted), terms(len(planted), rng.choice([3, 100])), rows


def optimum_by_highs(size, objective, rows):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    columns = [highs.addBinary() for _ in range(size)]

    def expression(terms):
        return highs.qsum(weight * columns[variable - 1] for weight, (variable,) in terms)

    for terms, relation, bound in rows:
        highs.addConstr(RELATIONS[relation](expression(terms), bound))
    highs.minimize(expression(objective))
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(highs.getObjectiveValue())


@pytest.mark.parametrize(
    "flags",
    [
        "--relax=on",
        "--relax=on -M",
        "--relax=off",
        "--relax=off -S",
        "-cs --descent=cores",
        "-cs --descent=cores -M",
        "-cs --descent=bounds",
        "-cs -ga --descent=bounds",
        "-cb -gs --descent=bounds",
    ],
)
def test_optimum_matches_highs_and_nothing_lies_below_it(solve, flags):
    for index in range(4 * ROUNDS):
        size, objective, rows = grouped_problem(zlib.crc32(flags.encode()) + index)
        text = f"min: {text_of(objective)} ;\n"
        text += "".join(f"{text_of(left)} {relation} {bound} ;\n" for left, relation, bound in rows)
        optimum = optimum_by_highs(size, objective, rows)
        arguments = ["--budget=20000", *flags.split()]
        output = solve(*arguments, text=text)
        assert (output.status, output.objectives[-1]) == ("OPTIMUM FOUND", optimum), text
        assert solve(*arguments, f"-goal={optimum - 1}", text=text).status == "UNSATISFIABLE", text
