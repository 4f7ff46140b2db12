"""Our proof checker beside enumeration and an outside checker, on mutated and published proofs."""

import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from importlib import import_module
from pathlib import Path

import click

from optbase.checker import ProofError, check_proof
from optbase.compare.report.table import Table
from optbase.opb import InputError
from optbase.opb.reader import read_statements

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
mutants = import_module("checker.mutants")

MUTANTS = 9  # for each valid proof
OUTSIDE_SECONDS = 60
VERDICTS = {
    (True, True): "both accept",
    (False, False): "both refuse",
    (True, False): "only ours accepts",
    (False, True): "only the outside checker accepts",
}


def accepts(command: str, problem: Path, proof: Path) -> bool:
    words = [*shlex.split(command), str(problem), str(proof)]
    return subprocess.run(words, capture_output=True, timeout=OUTSIDE_SECONDS).returncode == 0


def on_mutants(version: str, seeds: int, outside: str | None, keep: Path) -> Counter[str]:
    counts = Counter(dict.fromkeys(["proofs", "accepted", "false conclusions"], 0))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for seed in range(seeds):
            for number, (problem, proof) in enumerate(
                mutants.cases(seed, version, folder, MUTANTS)
            ):
                conclusion = mutants.conclusion_of(problem, proof, folder)
                ours = theirs = conclusion is not None
                is_false = ours and not mutants.is_true(conclusion, mutants.optimum(problem))
                counts.update({"proofs": 1, "accepted": ours, "false conclusions": is_false})
                if outside:
                    (folder / "problem.opb").write_text(problem)
                    theirs = accepts(outside, folder / "problem.opb", folder / "proof.pbp")
                    counts[VERDICTS[ours, theirs]] += 1
                if is_false or ours != theirs:
                    keep.mkdir(parents=True, exist_ok=True)
                    (keep / f"{version}-{seed}-{number}.opb").write_text(problem)
                    (keep / f"{version}-{seed}-{number}.pbp").write_text(proof)
    return counts


def on_examples(folder: Path, outside: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for proof in sorted(folder.rglob("*.pbp")):
        try:
            check_proof(read_statements(proof.with_suffix(".opb")), proof)
            cause = ""
        except (InputError, ProofError) as error:
            cause = str(error)
        verdict = not cause, accepts(outside, proof.with_suffix(".opb"), proof)
        counts.update(["proofs", VERDICTS[verdict]])
        if verdict[0] != verdict[1]:
            print(f"{VERDICTS[verdict]}: {cause or proof}", file=sys.stderr)
    return counts


def show(title: str, counts: Counter[str]) -> None:
    rows = [[name, f"{count:,}"] for name, count in counts.items()]
    print(f"{Table([title, ''], rows).markdown()}\n", flush=True)


@click.command(help=__doc__)
@click.option("--outside", metavar="COMMAND", help="Exits 0 on FORMULA PROOF if the proof holds.")
@click.option("--format", "versions", type=click.Choice(["3.0", "1.2"]), multiple=True)
@click.option("--seeds", default=200, show_default=True, help="Valid proofs, before mutation.")
@click.option("--examples", type=Path, help="A folder of NAME.opb and NAME.pbp, for both checkers.")
@click.option("--keep", type=Path, default="build/bench/checkers", help="Gets the disagreements.")
def main(
    outside: str | None, versions: tuple[str, ...], seeds: int, examples: Path | None, keep: Path
) -> None:
    if examples:
        if not outside:
            raise click.UsageError("--examples needs --outside")
        show("examples", on_examples(examples, outside))
    false = 0
    for version in versions or (("1.2",) if outside else ("3.0", "1.2")):
        show(f"format {version}", counts := on_mutants(version, seeds, outside, keep))
        false += counts["false conclusions"]
    if false:
        raise click.ClickException(f"a false conclusion was accepted: see {keep}")


if __name__ == "__main__":
    main()
