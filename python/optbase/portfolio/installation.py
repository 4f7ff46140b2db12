"""What `solve` does without, off Linux or without a C++ compiler (docs/install.md)."""

import sys
import warnings
from functools import cache
from importlib.util import find_spec

from optbase.portfolio.options import Options
from optbase.searches import SEARCHES


@cache
def has_cadical() -> bool:
    return find_spec("optbase.sat._cadical") is not None


def fit_to_installation(options: Options) -> None:
    """Raises ModuleNotFoundError if the caller has named a search that cannot run."""
    if sys.platform != "linux":
        if options.threads > 1:
            warnings.warn("several workers need Linux: solving with one", RuntimeWarning, 4)
        options.threads = 1
    if has_cadical():
        return
    if lacking := [name for name in options.search if SEARCHES[name].asks_oracle]:
        raise ModuleNotFoundError(
            f"the search {lacking[0]} needs CaDiCaL, and optbase was installed without it: "
            "install a C++ compiler, and then optbase again"
        )
    options.search = options.search or [n for n, each in SEARCHES.items() if not each.asks_oracle]
