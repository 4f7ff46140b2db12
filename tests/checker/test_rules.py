"""Each rule on a proof written by hand. In a refused one, `!` marks the line to be named."""

import pytest

from optbase.checker import Conclusion, ProofError

CLAUSE = "+1 x1 +1 x2 >= 1 ;\n"
UNSAT = CLAUSE + "+1 ~x1 +1 x2 >= 1 ;\n+1 x1 +1 ~x2 >= 1 ;\n+1 ~x1 +1 ~x2 >= 1 ;\n"
CHAIN = "+1 x1 >= 1 ;\n+1 ~x1 +1 x2 >= 1 ;\n+1 ~x2 +1 x3 >= 1 ;\n"
ROW = "+3 x1 +2 x2 +1 x3 >= 3 ;\n"
COVER = "min: +2 x1 +3 x2 ;\n" + CLAUSE
BIG = 10**50


def format_3(*rules, conclusion="NONE"):
    lines = ["pseudo-Boolean proof version 3.0", *rules, "output NONE;"]
    return "\n".join([*lines, f"conclusion {conclusion};", "end pseudo-Boolean proof;\n"])


def format_1(*rules):
    return "\n".join(["pseudo-Boolean proof version 1.2", "f", *rules, ""])


NOTHING = Conclusion()
REFUTED = Conclusion(False)
DEFINITION = ["red 2 ~y1 1 x1 1 x2 >= 2 : y1 -> 0;", "red 1 y1 1 ~x1 1 ~x2 >= 1 : y1 1;"]
SWAP = "red 1 x1 1 ~x2 >= 1 : x1 -> x2 x2 -> x1"
DERIVABLE = "DERIVABLE IMPLICIT"
# The negation of ALMOST implies the goal of the first row only once x5 is put in.
NEARLY = "+3 ~y1 +1 x1 +1 x2 +1 x3 +1 x4 +1 x5 >= 3 ;\n+1 x5 >= 1 ;\n"
ALMOST = "red 3 y1 1 ~x1 1 ~x2 1 ~x3 1 ~x4 >= 3"

ACCEPTED = [
    (UNSAT, format_3("f 4;", "rup 1 x2 >= 1;", "rup >= 1;", conclusion="UNSAT : -1"), REFUTED),
    (UNSAT, format_3("pol 1 2 + 2 d 3 4 + s +;", conclusion="UNSAT"), REFUTED),
    (UNSAT, format_3("@a rup 1 x2 >= 1 : ~ 1 2;", "rup >= 1 : 4 3 @a; % any order"), NOTHING),
    (ROW, format_3("pol 1 x3 w", "  2 d ~x2 +;", "e 2 x1 >= 0 : 2;"), NOTHING),
    (ROW, format_3(f"pol 1 {BIG} * {3 * BIG} d;", "e 1 x1 1 x2 1 x3 >= 1;"), NOTHING),
    (ROW, format_3("pol 1 1 -;", "i 2 x1 2 x2 1 x3 >= 2 : -1;"), NOTHING),
    (ROW, format_3("ia 2 x1 2 x2 >= 2 : 1;", "i -2 x1 -2 x2 <= -2;"), NOTHING),
    (
        CLAUSE,
        format_3(*DEFINITION, "e y1 ==> 1 x1 1 x2 >= 2 : 2;", "e y1 <== 1 x1 1 x2 >= 2;"),
        NOTHING,
    ),
    (CLAUSE, format_3(*DEFINITION, "sol x1 ~x2;", conclusion="SAT"), Conclusion(True)),
    (ROW, format_3("ia 1 x4 >= 0 : 1;"), NOTHING),
    (CLAUSE, format_3(conclusion="SAT : x2"), Conclusion(True)),
    (CLAUSE, format_3(SWAP + ";"), NOTHING),
    (COVER, format_3(SWAP + ";"), NOTHING),
    (
        COVER,
        format_3(
            SWAP + " : subproof",
            "proofgoal #2",
            "rup >= 1;",
            "qed #2 : -1;",
            "qed;",
            "e 1 x1 1 ~x2 >= 1 : 5;",
        ),
        NOTHING,
    ),
    (
        UNSAT,
        format_3(
            "@c pbc 1 x2 >= 1 : subproof",
            "pol 1 2 + -1 2 * +;",
            "qed pbc : -1;",
            "e 1 x2 >= 1 : 7;",
            "pol @c;",
        ),
        NOTHING,
    ),
    (
        CHAIN,
        format_3("rup 1 x3 >= 1;", "core id 4;", "del range 1 4;", "rup 1 x3 1 x1 >= 1;"),
        NOTHING,
    ),
    (COVER, format_3("soli x1 ~x2 : 2;", "rup >= 1;", conclusion="BOUNDS 2 : 3 2"), (True, 2, 2)),
    (COVER, format_3("soli x2 ~x1;", "pol 1 2 *;", conclusion="BOUNDS 2 : 3 3"), (True, 2, 3)),
    (
        COVER,
        format_3(
            "soli x1 x2;", "soli ~x1 x2;", "del id 2;", "soli x1 ~x2;", conclusion="BOUNDS 0 2"
        ),
        (True, 0, 2),
    ),
    (COVER, format_3(conclusion="BOUNDS 0 INF"), (None, 0, None)),
    (COVER, format_3(conclusion="BOUNDS 1 5 : x1 x2"), (True, 1, 5)),
    ("+1 x1 >= 2 ;\n", format_3("ia >= 2 : 1;", "i 3 x2 >= 9;", conclusion="UNSAT"), REFUTED),
    (CLAUSE, format_3("i +1 x3 >= -0;", "pol 1;", "f 2;") + "\r\n \t", NOTHING),
    (CLAUSE, format_3("pol 1 2 *;", "core id 2;").replace("NONE", DERIVABLE, 1), NOTHING),
    (CLAUSE, format_3("sol x1;", conclusion="SAT : "), Conclusion(True)),
    (
        CLAUSE,
        format_3("pol 1;", "core id 2;", "del id 1;", "sol x1;", conclusion="SAT"),
        Conclusion(True),
    ),
    (NEARLY, format_3(ALMOST + " : y1 1 : subproof", "qed;"), NOTHING),
    ("preserved: x2 ;\n" + CLAUSE, format_3("red 1 x1 >= 1 : x1 1;"), NOTHING),
    (NEARLY, format_1(ALMOST + " ; y1 1"), NOTHING),
    (
        "min: +1 x1 ;\n" + UNSAT,
        format_3("rup 1 x2 >= 1;", "rup >= 1;", conclusion="BOUNDS INF : 6 INF"),
        REFUTED,
    ),
    ("max: +2 x1 +3 x2 ;\n", format_3("soli x1 x2;", conclusion="BOUNDS -5 -5"), (True, -5, -5)),
    (UNSAT, format_1("* a comment", "u 1 x2 >= 1 ;", "p 3 4 + 2 d 5 +", "c 6"), REFUTED),
    (UNSAT, format_1("u 1 x2 >= 1 ;", "u >= 1 ;"), NOTHING),
    (COVER, format_1("o x1 ~x2", "u >= 1 ;", "c 3"), (True, 2, 2)),
    (COVER, format_1("o x1 ~x2", "u >= 1 ;", "i 3 2 x1 3 x2 >= 1 ;"), (True, 1, 2)),
    (COVER, format_1("p 1 2 *", "i 2 2 x1 3 x2 >= 2 ;", "ov x1 x2"), (True, 2, 5)),
    (
        CLAUSE,
        format_1(
            "red 1 x1 >= 1 ; x1 -> 1 ; begin",
            "proofgoal #1",
            "c -1",
            "end",
            "end",
            "e 4 1 x1 >= 1 ;",
        ),
        NOTHING,
    ),
]

REFUSED = [
    (CLAUSE, format_3("!f 2;"), "has 1 constraints"),
    (CLAUSE, format_3("!a >= 1;"), "unchecked"),
    (COVER, format_3("!obji 0;"), "unchecked"),
    (COVER, format_3("!obju new 1 x1;"), "not supported"),
    (CLAUSE, format_3("!solx x1 x2;"), "not supported"),
    (ROW, format_3("!pol 1 2 m;"), "not supported"),
    (CLAUSE, format_3("!rup 1 x1 >= 1;"), "no conflict"),
    (CHAIN, format_3("rup 1 x1 >= 1;", "!rup 1 x3 >= 1 : 2 3;"), "no conflict"),
    (CHAIN, format_3("!rup 1 x1 >= 1 : ;"), "no conflict"),
    (CHAIN, format_3("rup 1 x3 1 x4 >= 1;", "del id 2;", "!rup 1 x3 >= 1;"), "no conflict"),
    (CHAIN, format_3("del id 2;", "!pol 2;"), "deleted"),
    (CHAIN, format_3("!del id 2 2;"), "deleted"),
    (CHAIN, format_3("!deld 1;"), "in the core"),
    (CHAIN, format_3("!pol -4;"), "no constraint"),
    (CHAIN, format_3(f"!pol {2**64 + 1};"), "no id"),
    (CHAIN, format_3("!pol 1 2;"), "leaves 2"),
    (CHAIN, format_3("!pol 1 +;"), "lacks"),
    (CHAIN, format_3("!pol 1 -1 *;"), "factor"),
    (CHAIN, format_3("!pol 1 0 d;"), "divisor"),
    (CHAIN, format_3("!pol 1 -1 -;"), "negative"),
    (CHAIN, format_3("!pol 1 ~x1 w;"), "negation"),
    (CHAIN, format_3("!rup 1 x >= 1;"), "a literal"),
    (CHAIN, format_3("!rup 1 x1 >= 1", "rup 1 x2 >= 1;"), '";"'),
    (ROW, format_3("!ia 1 x1 >= 1 : 1;"), "does not imply"),
    (ROW, format_3("!e 3 x1 2 x2 1 x3 >= 2 : 1;"), "does not equal"),
    (CLAUSE, format_3("!red 1 ~x1 >= 1 : x1 -> 0;"), "goal 1"),
    (CLAUSE, format_3("!red 1 y1 >= 1 : y1 -> 0;"), "goal #1"),
    (CLAUSE, format_3("!red 1 y1 >= 1 : y1 -> 1 y1 -> 0;"), "once"),
    (CLAUSE, format_3(*DEFINITION, *["pol 1;"] * 20, "!red 1 y1 >= 1 : y1 -> 1;"), "goal 2"),
    (COVER, format_3("!red 1 x2 >= 1 : x2 -> 1;"), "goal #2"),
    (COVER, format_3("!red 1 x2 1 ~x1 >= 1 : x1 -> x2 x2 -> x1;"), "goal #2"),
    (COVER, format_3("red 1 x2 >= 1 : x2 -> 1 : subproof", "!qed;"), "goal #2"),
    (
        CLAUSE,
        format_3("red 1 x1 >= 1 : x1 1 : subproof", "proofgoal #1", "qed;", "!qed : -1;"),
        "ended",
    ),
    (CLAUSE, format_3("red 1 x1 >= 1 : x1 1 : subproof", "!proofgoal 1"), "no proof goal"),
    (CLAUSE, format_3("pbc 1 x1 >= 1 : subproof", "!qed;"), "without a contradiction"),
    (CLAUSE, format_3("pbc 1 x1 >= 1 : subproof", "!qed : -1;"), "no contradiction"),
    (CLAUSE, format_3("pbc 1 x1 >= 1 : subproof", "!red 1 y1 >= 1 : y1 1;"), "in a subproof"),
    (CLAUSE, format_3("pbc 1 x1 >= 1 : subproof", "!del id 1;"), "in a subproof"),
    (CLAUSE, format_3("pbc 1 x1 >= 1 : subproof", "pol 1;", "!del id 3;"), "in a subproof"),
    (CLAUSE, format_3("pbc 1 x1 >= 1 : subproof", "pol 1;", "!deld 3;"), "in a subproof"),
    (CLAUSE, format_3("pbc 1 x1 >= 1 : subproof", "!f 2;"), "in a subproof"),
    (CLAUSE, format_1("red 1 x1 >= 1 ; x1 1 ; begin", "proofgoal #1", "!del id 1"), "outside"),
    (CLAUSE, format_3("pol 1;", "!f 1;"), "has 2 constraints"),
    (CLAUSE, format_3("!f +1;"), "without a sign"),
    (CLAUSE, format_3("!pol +1;"), "without a sign"),
    (CLAUSE, format_3("!pol 1 +2 *;"), "without a sign"),
    (CLAUSE, format_3("!pol 1 -0 *;"), "without a sign"),
    (CLAUSE, format_3("!del id +1;"), "without a sign"),
    (CLAUSE, format_3("!pol 01;"), 'found "01"'),
    (CLAUSE, format_3("!rup 1 x1 1 x2 >= +01;"), 'found "\\+01"'),
    (CLAUSE, format_3("!ia 1 x1 1 x2 >= 1 : ;"), "the id of a constraint"),
    (CHAIN, format_3("pbc 1 x1 >= 1 : subproof", "rup >= 1;", "!qed : ;"), "the id of a"),
    ("preserved: x2 ;\n" + CLAUSE, format_3("!red 1 x2 >= 1 : x2 1;"), "maps x2, whose value"),
    (NEARLY, format_3("!" + ALMOST + " : y1 1;"), "goal 1"),
    (CLAUSE, format_3(*DEFINITION).replace("NONE", "!" + DERIVABLE, 1), "not DERIVABLE"),
    (COVER, format_3("soli x1 x2;").replace("NONE", "!" + DERIVABLE, 1), "not DERIVABLE"),
    (CLAUSE, format_3().replace("end", "!end") + "rup >= 1;", "goes on after the end"),
    (CLAUSE, format_3().replace("end", "!end") + "% done\n", "goes on after the end"),
    (CLAUSE, format_3().replace("end", "!end "), 'expected "end pseudo-Boolean proof"'),
    (COVER, format_3("soli x1 ~x2;", conclusion="!BOUNDS 0 5"), "value 2"),
    (COVER, format_3(conclusion="!BOUNDS 0 6 : x1 x2"), "value 5"),
    ("min: +1 x1 ;\n", format_3(conclusion="!BOUNDS 0 INF"), "no constraint shows"),
    ("+1 x1 >= 0 ;\n", format_3(conclusion="!SAT : "), "no solution was logged"),
    (
        CLAUSE,
        format_3("pol 1;", "del id 1;", "core id 2;", "sol x1;", conclusion="!SAT"),
        "the core had lost",
    ),
    ("+1 x1 >= 2 ;\n", format_1("!j 1 >= 2 ;"), "does not imply"),
    (CLAUSE, format_3("pbc 1 x1 >= 1 : subproof", "!output NONE;"), "in a subproof"),
    (CLAUSE, format_3("!pbc 1 x1 >= 1;"), "needs a subproof"),
    (CHAIN, format_3("pbc 1 x1 >= 1 : subproof", "rup >= 1;", "qed;", "!rup >= 1;"), "no conflict"),
    (CLAUSE, format_3("!sol ~x1 ~x2;"), "conflict"),
    (CLAUSE, format_3("!sol x1 ~x1;"), "conflict"),
    (CLAUSE, format_3("!sol;"), "does not satisfy"),
    (CLAUSE, format_3("!soli x1 x2;"), "no objective"),
    (COVER, format_3("!soli x1;"), "without a value"),
    (COVER, format_3("!soli x1 x2 : 4;"), "value is 5"),
    (COVER, format_3("del id 1;", "!soli ~x1 ~x2;"), "does not satisfy constraint 1"),
    (COVER, format_3("soli x1 ~x2;", "rup >= 1;", conclusion="!BOUNDS INF : 3 INF"), "was logged"),
    (COVER, format_3("soli x1 ~x2;", conclusion="!SAT"), "must be BOUNDS"),
    (CLAUSE, format_3("del id 1;", "sol x1;", conclusion="!SAT"), "the core had lost"),
    (COVER, format_3("soli x1 ~x2;", "rup >= 1;", conclusion="!BOUNDS 3 : 3 3"), "was logged"),
    (COVER, format_3("soli x1 ~x2;", conclusion="!BOUNDS 2 2"), "lower bound 2"),
    (COVER, format_3("soli x1 ~x2;", conclusion="!BOUNDS 0 1"), "value 2"),
    (COVER, format_3(conclusion="!BOUNDS 0 5"), "no solution"),
    (CLAUSE, format_3(conclusion="!BOUNDS 0 INF"), "no objective"),
    (CLAUSE, format_3("del id 1;", conclusion="!SAT : ~x1 ~x2"), "does not satisfy"),
    (UNSAT, format_3(conclusion="!UNSAT"), "contradiction"),
    (CLAUSE, "!pseudo-Boolean proof version 2.0\n", "3.0 or 1.2"),
    (CLAUSE, format_1("!c 1"), "no contradiction"),
    (CLAUSE, format_1("!a >= 1 ;"), "unchecked"),
    (ROW, format_1("!j 1 1 x4 >= 0 ;"), "does not imply"),
    (COVER, format_1("!o ~x2"), "without a value"),
    (CLAUSE, format_1("!v x1 x2"), "not supported"),
    (CLAUSE, format_1("del id 1", "!f"), "first rule"),
    (CLAUSE, format_1("!u 1 x1 1 x2 >= 1 ; 1"), "end of the line"),
    (CLAUSE, format_1("red 1 x1 >= 1 ; x1 1 ; begin", "proofgoal #1", "!c -1"), "still open"),
    (CLAUSE, format_1("red 1 x1 >= 1 ; x1 1 ; begin", "proofgoal #1", "!end"), 'without "c"'),
]


@pytest.mark.parametrize(("problem", "proof", "conclusion"), ACCEPTED)
def test_a_valid_proof_has_its_conclusion(check, problem, proof, conclusion):
    assert check(problem, proof) == conclusion


@pytest.mark.parametrize(("problem", "proof", "cause"), REFUSED)
def test_an_invalid_proof_is_refused_at_its_line(check, problem, proof, cause):
    with pytest.raises(ProofError, match=cause) as refusal:
        check(problem, proof.replace("!", ""))
    assert refusal.value.line == proof[: proof.index("!")].count("\n") + 1


def test_every_truncation_of_a_proof_in_format_3_is_refused(check):
    problem, proof, _ = ACCEPTED[0]
    for size in range(len(proof) - 1):
        with pytest.raises(ProofError):
            check(problem, proof[:size])
