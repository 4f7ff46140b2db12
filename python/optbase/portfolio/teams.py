"""How many workers there are, and which searches each runs."""

import os

_SAT = ("core_guided", "solution_improving")
_LINEAR = ("single_row", "parity", "lookahead", "branch_and_cut", "linear_relaxation")
_TREE = ("branch_and_cut",)
_PLANES, _WALK, _NEIGHBOURS = ("cutting_planes",), ("local_search",), ("large_neighbourhood",)

# For two workers, three and so on. The first passes news on, so it has those with short turns.
_LAYOUTS = (
    (_PLANES + _WALK + _NEIGHBOURS, _SAT + _LINEAR),
    (_PLANES, _SAT + _LINEAR, _WALK + _NEIGHBOURS),
    (_PLANES, _SAT, _LINEAR, _WALK + _NEIGHBOURS),
    (_PLANES, _SAT, _LINEAR, _WALK, _NEIGHBOURS),
)
_REPEATED = (_NEIGHBOURS, _PLANES, _SAT[:1], _WALK, _SAT[1:], _NEIGHBOURS, _PLANES, _TREE)


def teams(names: list[str], workers: int) -> list[list[tuple[str, bool]]]:
    """For each of at most so many workers, its searches, and whether each repeats another's."""
    layout = _LAYOUTS[min(workers - 2, len(_LAYOUTS) - 1)]
    found = [team for each in layout if (team := [(n, False) for n in each if n in names])]
    repeated = [team for each in _REPEATED if (team := [(n, True) for n in each if n in names])]
    return found + (repeated * workers)[: workers - len(found)]


def usable_cpus(root: str = "/") -> int:
    """Those that the process may run on, within the quota of each control group that it is in."""
    affinity = getattr(os, "sched_getaffinity", None)
    count: int = len(affinity(0)) if affinity else os.cpu_count() or 1
    for line in _words(f"{root}proc/self/cgroup"):
        _, controllers, path = [*line.split(":", 2), "", ""][:3]
        parts = path.split("/")
        for depth in range(1, len(parts) + 1):
            folder = f"{root}sys/fs/cgroup/{controllers}{'/'.join(parts[:depth])}/cpu."
            quota = _words(folder + "max")
            quota = quota or _words(folder + "cfs_quota_us") + _words(folder + "cfs_period_us")
            if len(quota) == 2 and all(map(str.isdecimal, quota)):
                count = min(count, -(-int(quota[0]) // max(1, int(quota[1]))))
    return max(1, count)


def _words(path: str) -> list[str]:
    try:
        with open(path, encoding="ascii", errors="replace") as file:
            return file.read().split()
    except OSError:
        return []
