"""Small problems with proofs, and damaged copies of both.

A proof is a backtracking search after some random steps. Those steps are whatever the checker lets
through, so a rule that it judges too kindly soon leads to a conclusion that enumeration refutes.
"""

import itertools
import random
import re

from checker.reference import Row, clause, draw_derivation, draw_row, propagate, spelled
from optbase.checker import ProofError, check_proof
from optbase.opb.reader import parse_statements

VARIABLES = 6


def conclusion_of(problem, proof, folder):
    """None if the proof is refused."""
    (folder / "proof.pbp").write_text(proof)
    try:
        return check_proof(parse_statements(problem.encode(), "<problem>"), folder / "proof.pbp")
    except ProofError:
        return None


def optimum(problem):
    """The least cost, which is 0 without an objective, or None if there is no solution."""
    statements = parse_statements(problem.encode(), "<problem>")
    models = map(bytes, itertools.product((0, 1), repeat=statements.used_variables))
    sign = -1 if statements.maximises else 1
    costs = (sign * statements.objective_value(m) for m in models if not statements.violation(m))
    return min(costs, default=None)


def is_true(conclusion, best):
    if best is None:
        return not conclusion.satisfiable and conclusion.upper is None
    lower, upper = (best if each is None else each for each in conclusion[1:])
    return not conclusion.unsatisfiable and lower <= best <= upper


class Prover:
    def __init__(self, rng, version, folder):
        self.rng, self.is_new, self.folder = rng, version == "3.0", folder
        self.bits = bits = rng.choice([2, 2, 2, 62, 130])
        rows = [draw_row(rng, VARIABLES, bits) for _ in range(rng.randint(2, 9))]
        rows.append(Row(dict.fromkeys(range(1, VARIABLES + 1), 1), 1))
        weights = [(v, rng.randint(-3, 6)) for v in range(1, VARIABLES + 1) if rng.random() < 0.8]
        self.costs = {v: weight for v, weight in weights if weight and rng.random() < 0.9}
        self.costs = self.costs if rng.random() < 0.7 else {}
        goal = "".join(f"{weight} x{v} " for v, weight in self.costs.items())
        self.problem = f"min: {goal};\n" * bool(goal) + "".join(f"{row} ;\n" for row in rows)
        self.rows, self.count = dict(enumerate(rows, 1)), len(rows)
        self.derived, self.variables, self.best = [], VARIABLES, None
        self.lines = [f"pseudo-Boolean proof version {version}"]
        self.write(f"f {len(rows)};", f"f {len(rows)}")

    def write(self, new, old, row=None, ids=1):
        self.lines.append(new if self.is_new else old)
        if row is not None:
            self.count += ids
            self.rows[self.count] = row

    def text(self, conclusion="NONE"):
        end = ["output NONE;", f"conclusion {conclusion};", "end pseudo-Boolean proof;"]
        return "\n".join([*self.lines, *end * self.is_new, ""])

    def attempt(self, new, old, row, ids=1):
        self.write(new, old)
        accepted = conclusion_of(self.problem, self.text(), self.folder) is not None
        self.lines.pop()
        if accepted:
            self.write(new, old, row, ids)

    def random_step(self):
        rng, row = self.rng, draw_row(self.rng, self.variables, self.bits)
        number = rng.choice(list(self.rows))
        images = ["0", "1", *(spelled(each) for v in (1, 2, 3) for each in (v, -v))]
        witness = {abs(x): str(int(x > 0)) for x in row.terms if rng.random() < 0.6}
        witness |= (
            {rng.randint(1, self.variables): rng.choice(images)} if rng.random() < 0.5 else {}
        )
        witness = " ".join(f"x{variable} -> {image}" for variable, image in witness.items())
        match rng.choice(["define", "pol", "red", "red", "red", "goal", "rup", "ia", "pbc"]):
            case "define":
                self.variables += 1
                for side, fresh in ((row, self.variables), (row.negated(), -self.variables)):
                    half, witness = side.guarded(fresh), f"x{abs(fresh)} -> {int(fresh < 0)}"
                    self.write(f"red {half} : {witness};", f"red {half} ; {witness}", half)
            case "pol":
                text, row = draw_derivation(rng, self.rows, self.variables, [2, self.bits], 3)
                self.write(f"pol {text};", f"p {text}", row)
                self.write(f"e {row} : -1;", f"e {self.count} {row} ;")
                self.derived.append(self.count)
            case "red":
                self.attempt(f"red {row} : {witness};", f"red {row} ; {witness}", row)
            case "goal":
                goal = f"proofgoal {rng.choice(['#1', '#2', number])}"
                new = f"red {row} : {witness} : subproof\n{goal}\nrup >= 1;\nqed : -1;\nqed;"
                old = f"red {row} ; {witness} ; begin\n{goal}\nu >= 1 ;\nc -1\nend\nend"
                self.attempt(new, old, row, 4)
            case "rup":
                self.attempt(f"rup {row} : {number} ~ -1;", f"u {row} ;", row)
            case "ia":
                self.attempt(f"ia {row} : {number};", f"j {number} {row} ;", row)
            case "pbc" if self.is_new:
                self.attempt(f"pbc {row} : subproof\nrup >= 1;\nqed;", "", row, 3)

    def refute(self, decisions):
        """Derive that the decisions lead to no improving solution. False if a solution ends it."""
        used = []
        while (true := propagate(self.rows.values(), decisions)) is not None:
            free = [v for v in range(1, self.variables + 1) if v not in true and -v not in true]
            if free:
                if not self.refute([*decisions, self.rng.choice([1, -1]) * self.rng.choice(free)]):
                    return False
                used.append(self.count)
                continue
            model = " ".join(map(spelled, sorted(true, key=abs)))
            self.best = sum(weight for v, weight in self.costs.items() if v in true)
            if not self.costs:
                self.write(f"sol {model};", f"ov {model}")
                return False
            better = Row.of(self.costs.items(), self.best).negated()
            self.write(f"soli {model};", f"o {model}", better)
        learnt = clause([-each for each in decisions])
        hints = " : " + " ".join(map(str, self.rows)) if self.rng.random() < 0.5 else ""
        self.write(f"rup {learnt}{hints};", f"u {learnt} ;", learnt)
        for number in used:
            self.write(f"del id {number};", f"del id {number}")
            del self.rows[number]
        return True

    def proof(self):
        for _ in range(self.rng.randint(0, 14)):
            self.random_step()
        if not self.refute([]):
            return self.text("SAT")
        if not self.is_new:
            self.lines.append(f"c {self.count}")
        value = "INF" if self.best is None else self.best
        return self.text(f"BOUNDS {value} : -1 {value}" if self.costs else "UNSAT : -1")


def mutated_problem(rng, problem):
    lines = problem.splitlines()
    place = rng.randrange(len(lines))
    if rng.random() < 0.2:
        del lines[place]
    elif rng.random() < 0.2:
        lines.insert(place + 1, f"{draw_row(rng, VARIABLES)} ;")
    else:
        words = lines[place].split()
        at = rng.choice([at for at, word in enumerate(words) if word[-1].isdigit()])
        lines[place] = " ".join([*words[:at], changed_word(rng, words[at]), *words[at + 1 :]])
    return "\n".join([*lines, ""])


def changed_word(rng, word):
    if re.fullmatch(r"-?[0-9]+", word):
        return str(rng.choice([int(word) + 1, int(word) - 1, -int(word), 0, int(word) + 2**64]))
    if re.fullmatch(r"~?x[0-9]+", word):
        flipped = word[1:] if word[0] == "~" else f"~{word}"
        return rng.choice([flipped, f"x{rng.randint(1, VARIABLES)}"])
    return rng.choice(["", "+", "*", "d", "s", "w", "rup", "red", "sol", "INF", "UNSAT", "1", ";"])


def mutated_proof(rng, proof):
    header, *lines = proof.splitlines()
    place, other = rng.randrange(len(lines)), rng.randrange(len(lines))
    match rng.choice(["word"] * 5 + ["end"] * 2 + ["drop", "copy", "swap", "delete", "cut"]):
        case "drop":
            del lines[place]
        case "copy":
            lines.insert(other, lines[place])
        case "swap":
            lines[place], lines[other] = lines[other], lines[place]
        case "delete":
            lines.insert(place + 1, f"del id {rng.randint(1, 9)}" + ";" * header.endswith("3.0"))
        case "cut":
            return proof[: rng.randrange(len(proof))]
        case kind:
            place = max(len(lines) - 2, 0) if kind == "end" else place
            words = lines[place].replace(";", " ;").split()
            at = rng.randrange(len(words))
            lines[place] = " ".join([*words[:at], changed_word(rng, words[at]), *words[at + 1 :]])
    return "\n".join([header, *lines, ""])


def cases(seed, version, folder, mutants):
    """A problem and its proof, then so many pairs of which one or both are damaged."""
    rng = random.Random(seed)
    prover = Prover(rng, version, folder)
    problem, proof = prover.problem, prover.proof()
    yield problem, proof
    for _ in range(mutants):
        chance = rng.random()
        yield (
            mutated_problem(rng, problem) if chance < 0.5 else problem,
            mutated_proof(rng, proof) if chance > 0.4 else proof,
        )
