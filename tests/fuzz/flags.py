"""Random flags of minisatp+, in the combinations that docs/solver.md allows."""

FORMS = ("-cs", "-cb", "-ca", "-ct", "-gs", "-gb", "-ga", "-gt")
COMPLETE_SEARCHES = {"core_guided", "solution_improving", "cutting_planes"}


def is_classic(flags):
    return "--encoding=classic" in flags or (
        "--classic" in flags and "--encoding=compact" not in flags
    )


def may_pass_a_limit(flags):
    """Whether an encoding is forced, which may then be too large."""
    forcing = (*FORMS, "--base=", "--max-radix=", "-bdd-thres=", "-sort-thres=", "-goal-bias=")
    return is_classic(flags) or any(flag.startswith(forcing) for flag in flags)


def handicapped(flags):
    """Whether the solver is denied a method or a choice, and may take long over an easy problem."""
    denying = ("--relax=off", "--search=", "--sat=m", "--sat=s", "-M", "-S", "-p", "--smallest")
    return may_pass_a_limit(flags) or any(flag.startswith(denying) for flag in flags)


def searches_of(flags):
    """Those that are named, if any are."""
    named = [flag.removeprefix("--search=") for flag in flags if flag.startswith("--search=")]
    return named[-1].split(",") if named else []


def may_give_up(searches):
    """Only the conflict-driven searches take on every problem."""
    return bool(searches) and COMPLETE_SEARCHES.isdisjoint(searches)


def always(problem, flags):
    return True


def compact(problem, flags):
    return not is_classic(flags)


def small(problem, flags):
    """For what takes time or room exponential in the variables."""
    return problem.variables <= 14


def narrow(problem, flags):
    """For what takes time that grows with the size of the coefficients."""
    sums = [problem.objective, *(each.terms for each in problem.constraints)]
    weights = [weight for terms in sums for weight, _ in terms]
    weights += [each.weight or 0 for each in problem.constraints]
    return max(map(abs, weights), default=0) < 1 << 20


def compact_and_small(problem, flags):
    return compact(problem, flags) and small(problem, flags)


def built_in_engine(problem, flags):
    return "--sat=cadical" not in flags


# The chance, when it applies given the flags of the rows above, and the flags to draw one from.
FLAGS = [
    (0.1, always, "--classic"),
    (0.1, always, "--encoding=classic"),
    (0.2, lambda problem, flags: flags == ["--classic"], "--encoding=compact"),
    (0.45, always, "--sat=cadical --sat=minisat --sat=satelite -M -S"),
    (0.12, built_in_engine, "-p"),
    (0.25, always, "--base=hashbb --base=bb --base=dfshp --base=binary --base=2,3,5 --base=7,2"),
    (0.1, narrow, "--base=stock"),
    (0.2, always, "--cost=clauses --cost=num_comp --cost=sum_carry --cost=sum_digits"),
    (0.1, always, "--max-radix=2 --max-radix=17 --max-radix=1000"),
    (0.1, always, "--primes-only"),
    (0.3, always, "--budget=0 --budget=10 --budget=3000"),
    (0.2, always, "-cs -ca -cm"),
    (0.08, small, "-cb"),
    (0.08, compact_and_small, "-ct"),
    (0.15, always, "-gs -ga -gm"),
    (0.08, small, "-gb"),
    (0.08, compact_and_small, "-gt"),
    (0.15, compact, "--exact"),
    (0.1, compact, "--smallest"),
    (0.08, always, "-bdd-thres=0 -bdd-thres=50"),
    (0.08, always, "-sort-thres=0 -sort-thres=1.5 -sort-thres=100"),
    (0.05, always, "-goal-bias=0 -goal-bias=10"),
    (0.1, always, "-w"),
    (0.3, compact, "--descent=both --descent=bounds --descent=cores"),
    (0.3, compact, "--relax=on"),
    (0.15, always, "--relax=off"),
    (0.2, compact, "--presolve=off"),
    (0.08, compact, "--threads=2 --threads=5 --threads=auto"),
    (0.15, always, "-ps+ -ps- -ps0"),
    (0.1, always, "-v0 -v1 -v2"),
    (0.3, always, "--seed=1 --seed=2 --seed=4294967296"),
    (0.5, always, "--stats"),
    (0.03, always, "--decimals=snap --decimals=exact"),
]


def draw_searches(rng, searches):
    """Often one alone: beside the others, most would never get a turn on a small problem."""
    return rng.sample(searches, rng.choice([1, 1, rng.randint(1, len(searches))]))


def draw_flags(rng, problem, searches, flags=(), eagerness=None):
    """Some runs get few flags or none, as most users give. `searches` are those on offer."""
    eagerness, flags = eagerness or rng.choice([0.1, 1]), list(flags)
    for chance, applies, choices in FLAGS:
        if rng.random() < chance * eagerness and applies(problem, flags):
            flags.append(rng.choice(choices.split()))
    # These leave searches out, and might leave none.
    selective = any(flag.startswith(("--descent=", "--relax=")) for flag in flags)
    if compact(problem, flags) and not selective and rng.random() < 0.6:
        if searches and rng.random() < 0.8:
            flags.append("--search=" + ",".join(draw_searches(rng, searches)))
        else:
            flags += ["-M", "--relax=on"]  # MiniSat cannot pause, so the relaxations go first
    return tuple(flags)
