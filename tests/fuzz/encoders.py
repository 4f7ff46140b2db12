"""Checkers of `encode`, `PBEnc` and `Objective`: a SAT solver tries out their clauses."""

import copy
import pickle
import random
from itertools import product

from pysat.formula import IDPool
from pysat.solvers import Solver

import optbase
from fuzz.case import Fault
from fuzz.generators import generate
from fuzz.problem import RELATIONS, model_text
from fuzz.scripts import Call, columns, linear_terms, total
from optbase.pysat import EncType, PBEnc

EXHAUSTIVE = 8  # variables, up to which every assignment is tried
WALK = 120  # assignments, for more
MOST_TERMS = 24
MOST_TERMS_IN_FULL = 10  # for the forms that may have a node for each sum

MEANINGS = RELATIONS | {
    "==": RELATIONS["="],
    "in": lambda value, ends: (
        (ends[0] is None or ends[0] <= value) and (ends[1] is None or value <= ends[1])
    ),
    "not in": lambda value, ends: not MEANINGS["in"](value, ends),
}
PBENC_RELATIONS = {"leq": "<=", "atmost": "<=", "geq": ">=", "atleast": ">=", "equals": "="}


def assignments(terms, others, bound):
    """Every one if they are few. Otherwise a walk that crosses the bound again and again."""
    variables = sorted({abs(each) for each in [*columns(terms)[0], *others]})
    if len(variables) <= EXHAUSTIVE:
        yield from map(frozenset, product(*((-each, each) for each in variables)))
        return
    rng, true = random.Random(0), frozenset(-each for each in variables)
    ends = [end for end in (bound if isinstance(bound, tuple) else [bound]) if end is not None]
    for step in range(WALK):
        aim = ends[2 * step // WALK % len(ends)] if ends else 0
        flips = (true ^ {each, -each} for each in rng.sample(variables, rng.choice([1, 4, 8])))
        yield (true := min(flips, key=lambda each: abs(total(terms, each) - aim)))


def numbering(largest, pool):
    """The argument that says where new variables go, and those that they must avoid."""
    if not pool:
        return {"top_id": largest + 2}, set(range(1, largest + 3))
    vpool = IDPool(largest + 1, occupied=[[largest + 3, largest + 5]])
    return {"vpool": vpool}, {*range(1, largest + 1), *range(largest + 3, largest + 6)}


def check_helpers(clauses, given, taken, top):
    """Returns the new variables."""
    helpers = {abs(each) for clause in clauses for each in clause} - set(map(abs, given))
    if clashes := sorted(helpers & taken or (each for each in helpers if not 0 < each <= top)):
        raise Fault("clash", f"variable {clashes[0]} is not the encoding's to use")
    return helpers


def check_admits(solver, assignment, expected, assumptions=()):
    if solver.solve([*assignment, *assumptions]) != expected:
        raise Fault("missing model" if expected else "false model", model_text(assignment))


def draw_sums(rng, generators):
    """Terms with a bound near which they matter. Some repeat a variable, or weigh nothing."""
    sums = []
    while not any(sums):
        problem, planted = generate(rng, generators)
        sums = [problem.objective, *(each.terms for each in problem.constraints)]
    for terms in sorted(filter(None, sums), key=lambda each: -len(each) * rng.random())[:3]:
        terms = list(linear_terms(terms))
        terms = rng.sample(terms, min(len(terms), rng.choice([5, EXHAUSTIVE - 1, MOST_TERMS])))
        if rng.random() < 0.15:
            weight, literal = rng.choice(terms)
            terms.append((rng.choice([0, 1, weight, -weight]), rng.choice([literal, -literal])))
        yield tuple(terms), total(terms, planted)


def draw_bound(rng, terms, near):
    """Also at the ends of the sum's range, and beyond them."""
    weights = columns(terms)[1]
    ends = [sum(each for each in weights if each < 0), sum(each for each in weights if each > 0)]
    some = sum(each for each in weights if rng.random() < 0.5)
    return rng.choice([near, near, some, some, rng.choice(ends)]) + rng.choice([0, 0, 1, -1])


def draw_options(rng, terms, forms):
    few = len(terms) <= MOST_TERMS_IN_FULL
    form = rng.choice([each for each in forms if few or each not in ("bdd", "totalizer")])
    options = {"form": form} if form else {}
    if form in (None, "sorters") and rng.random() < 0.3:
        radices = [rng.choice([2, 2, 3, 5, 7, 10]) for _ in range(rng.randint(0, 4))]
        options["base"] = radices + [2] * max(abs(each) for each, _ in terms).bit_length()
    else:
        options["budget"] = rng.choice([0, 100, 20_000])
    return options | {name: True for name in ("smallest", "pool") if rng.random() < 0.3}


class CheckedEncode:
    def encode(self, terms, relation, bound, pool=False, **options):
        activation, reify = options.get("activation", []), options.get("reify")
        conditions = activation if isinstance(activation, list) else [activation]
        given = [*columns(terms)[0], *conditions, *filter(None, [reify])]
        where, taken = numbering(max(map(abs, given), default=0), pool)
        cnf = optbase.encode(*columns(terms), relation, bound, **where, **options)
        helpers = check_helpers(cnf.clauses, given, taken, where["vpool"].top if pool else cnf.nv)

        def admitted(true):
            holds = MEANINGS[relation](total(terms, true), bound)
            return not true.issuperset(conditions) or holds == (not reify or reify in true)

        if options.get("exact"):  # one that is in no clause would double the count as well
            helpers |= set(range(1, cnf.nv + 1)) - taken
        determined = helpers if options.get("exact") else ()
        self.check(cnf, assignments(terms, given, bound), admitted, determined)

    def pbenc(self, terms, method, bound, pool=False, conditionals=(), **options):
        given = [*columns(terms)[0], *conditionals]
        where, taken = numbering(max(map(abs, given), default=0), pool)
        encoder = getattr(PBEnc, method)
        cnf = encoder(*columns(terms), bound, conditionals=conditionals, **where, **options)
        check_helpers(cnf.clauses, given, taken, where["vpool"].top if pool else cnf.nv)

        def admitted(true):
            holds = MEANINGS[PBENC_RELATIONS[method]](total(terms, true), bound)
            return holds or not true.issuperset(conditionals)

        self.check(cnf, assignments(terms, given, bound), admitted)

    def check(self, cnf, tried, admitted, determined=()):
        with Solver(name="minisat22", bootstrap_with=cnf.clauses) as solver:
            for true in dict.fromkeys(tried):
                check_admits(solver, true, expected := admitted(true))
                if expected and determined:
                    model = {*solver.get_model()}
                    other = [-each if each in model else each for each in determined]
                    solver.add_clause([*other, *(-each for each in true)])
                    if solver.solve(list(true)):
                        raise Fault("repeated model", f"{model_text(true)} has two extensions")

    @staticmethod
    def draw(rng, generators):
        for terms, near in draw_sums(rng, generators):
            unused = max(map(abs, columns(terms)[0])) + 1
            others = [unused, -unused, unused + 1, -rng.choice(terms)[1], rng.choice(terms)[1]]
            relation, bound = rng.choice(list(MEANINGS)), draw_bound(rng, terms, near)
            if relation.endswith("in"):
                ends = sorted([bound, draw_bound(rng, terms, near)], reverse=rng.random() < 0.05)
                bound = tuple(None if rng.random() < 0.1 else end for end in ends)
            options = draw_options(rng, terms, [None, "sorters", "bdd", "adders", "totalizer"])
            extras = {"exact": True, "reify": rng.choice(others)}
            extras["activation"] = rng.choice([rng.choice(others), rng.sample(others, 2)])
            options |= {name: value for name, value in extras.items() if rng.random() < 0.35}
            yield Call("encode", terms, (relation, bound), options)
            if rng.random() < 0.2:
                kinds = [kind for name, kind in vars(EncType).items() if name[0] != "_"]
                kinds.remove(EncType.native)  # which has no clauses
                options = {"encoding": rng.choice(kinds), "pool": rng.random() < 0.3}
                options["conditionals"] = rng.sample(others, rng.choice([0, 0, 1, 2]))
                terms = terms[:MOST_TERMS_IN_FULL]
                arguments = (rng.choice(list(PBENC_RELATIONS)), abs(draw_bound(rng, terms, near)))
                yield Call("pbenc", terms, arguments, options)


class CheckedObjective:
    """`bound` takes no literals: the list is there because every call starts with one."""

    objective = None

    def make(self, terms, pool=False, **options):
        literals, weights = columns(terms)
        where, taken = numbering(max(map(abs, literals), default=0), pool)
        self.objective = optbase.Objective(literals, weights, **where, **options)
        self.terms, self.upper, self.tightest = terms, options.get("upper"), float("inf")
        self.solver = Solver(name="minisat22", bootstrap_with=self.objective.clauses)
        check_helpers(self.objective.clauses, literals, taken, self.objective.top_id)
        self.check([], float("inf"), sum(weights) // 2)

    def bound(self, _, bound, for_good=False, copied=None):
        if self.objective is None or (self.upper is not None and bound > self.upper):
            return
        if copied:
            pickled = pickle.loads(pickle.dumps(self.objective))
            self.objective = pickled if copied == "pickle" else copy.deepcopy(self.objective)
        if for_good:
            self.solver.append_formula(self.objective.tighten(bound))
            self.tightest = min(self.tightest, bound)
        self.check([] if for_good else self.objective.at_most(bound), bound, bound)

    def check(self, assumptions, bound, near):
        for true in assignments(self.terms, [], min(near, self.tightest)):
            value = total(self.terms, true)
            check_admits(self.solver, true, value <= min(bound, self.tightest), assumptions)
            if self.objective.value(true) != value:
                raise Fault("false value", f"{self.objective.value(true)} in place of {value}")

    @staticmethod
    def draw(rng, generators):
        terms, near = next(draw_sums(rng, generators))
        bounds = [draw_bound(rng, terms, near) for _ in range(rng.randint(1, 6))]
        options = draw_options(rng, terms, [None, "sorters", "totalizer"])
        if rng.random() < 0.4:
            options["upper"] = max(bounds) + rng.choice([0, 0, 1, 100])
        yield Call("make", terms, (), options)
        for bound in rng.choice([bounds, sorted(bounds, reverse=True)]):
            copied = rng.choices([None, "pickle", "deepcopy"], [10, 1, 1])[0]
            yield Call("bound", (), (bound,), {"for_good": rng.random() < 0.4, "copied": copied})
