"""The configurations of `compare --bases`, which differ only in how they choose a base."""

import shlex

SET_UPS = {"paper": "--classic -cs", "ours": "-cs"}
BASES = ("stock", "binary", "hashbb")
SHUFFLES = 3


def config_name(set_up: str, base: str) -> str:
    return f"{set_up}-{base}"


def base_configs(cost: str | None) -> dict[str, str]:
    """Only hashB&B searches by `cost`. The others get it to report what their bases cost."""
    priced = "" if cost is None else " " + shlex.quote(f"--cost={cost}")
    return {
        config_name(set_up, base): f"{flags} --base={base}{priced}"
        for set_up, flags in SET_UPS.items()
        for base in BASES
    }
