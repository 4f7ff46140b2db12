"""`optbase compare`: solvers side by side."""

from pathlib import Path
from typing import Any

import click

from optbase.cli import _comparing as shared
from optbase.compare import compare
from optbase.compare.bases import SHUFFLES
from optbase.compare.configs import parse_option, read_configs


@click.command("compare")
@click.option(
    "--out",
    type=shared.PATH,
    metavar="DIR",
    help="Keep runs, logs and the report here, and run only what it lacks.",
)
@click.option(
    "--config",
    "configs",
    multiple=True,
    metavar="NAME='FLAGS'",
    help="Flags for minisatp+, or a whole command; or just stock, paper or default. Repeatable.",
)
@click.option("--config-file", type=shared.PATH, metavar="FILE", help="Configurations in TOML.")
@click.option("--bases", is_flag=True, help="Stock's search, binary and hashB&B, all else equal.")
@click.option(
    "--cost",
    metavar="COST",
    help="With --bases: what hashB&B minimises. A name, FILE.py:CLASS or MODULE:CLASS.",
)
@click.option(
    "--shuffles",
    type=int,
    metavar="N",
    help=f"With --bases: how many orders of each instance to solve.  [default: {SHUFFLES}]",
)
@click.option("--plain", is_flag=True, help="Give every solver the same plainest syntax.")
@click.option("--no-sizes", is_flag=True, help="Skip the second run that counts clauses.")
@click.option("--sizes-only", is_flag=True, help="Only export and measure the CNF.")
@click.option("--certify", is_flag=True, help="Have minisatp+ write proofs, and check them.")
@shared.running_options
def command(
    paths: tuple[Path, ...],
    lists: tuple[Path, ...],
    out: Path | None,
    configs: tuple[str, ...],
    config_file: Path | None,
    no_sizes: bool,
    sizes_only: bool,
    **options: Any,
) -> None:
    """Run solvers side by side and check their answers.

    PATHS are instances, plain or compressed, and folders of them. With no --config this compares
    stock MiniSat+, the paper's set-up (--classic --base=hashbb) and the default. With --bases it
    says what the choice of base alone does to the search time, the clauses and the solving time.

    Exits with 3 if an answer is wrong or contradicts another, or a proof is refused.
    """
    with shared.plain_errors(out):
        chosen = [*(read_configs(config_file) if config_file else ()), *map(parse_option, configs)]
        results = compare(
            shared.all_paths(paths, lists),
            chosen,
            out=out,
            solve=not sizes_only,
            sizes=not no_sizes,
            progress=True,
            **options,
        )
        shared.present(results, out)
