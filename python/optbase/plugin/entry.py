"""The functions that C calls. No exception crosses back: each ends the run with its cause."""

import gc
import sys

from optbase.plugin.host import ERROR, OUT_OF_MEMORY, TOO_LARGE, CHost
from optbase.solving.bases import BaseChooser

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_LARGEST_C_INT = 2**31 - 1


class _Plugin:
    """Each method imports what it alone needs: start-up is most of a small run."""

    def __init__(self, host: CHost) -> None:
        self._host = host
        self._bases = BaseChooser(host, radix_limit=_LARGEST_C_INT)

    def search_base(self, coefficients: "Any") -> "Any":
        base = self._bases.choose(self._host.read_numbers(coefficients))
        return self._host.keep_text(",".join(map(str, base)))

    def encode(self, problem: "Any") -> int:
        from optbase.solving.cnf import encode_problem

        self._refusing(encode_problem, problem)
        return 1

    def solve(self, problem: "Any") -> int:
        from optbase.solving.turns import solve_problem

        self._refusing(solve_problem, problem)
        return 1

    def _refusing(self, action: "Callable[[CHost, Any], None]", problem: "Any") -> None:
        from optbase.encoding import TooLargeError

        try:
            action(self._host, self._host.read_problem(problem))
        except TooLargeError as error:
            self._host.fail(TOO_LARGE, f"{error}; use --base=hashbb, or -cm for other encodings")


def attach(ffi: "Any") -> None:
    """Gives cffi an implementation of each function that plugin_api.h leaves to Python."""
    gc.disable()  # a run makes no cycles worth collecting, and many lists that are slow to scan
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    plugin: _Plugin | None = None

    def export(name: str, method: "Callable[[_Plugin, Any], Any]") -> None:
        def guarded(pointer: "Any", argument: "Any") -> "Any":
            nonlocal plugin
            host = CHost(ffi, pointer)
            try:
                plugin = plugin or _Plugin(host)
                return method(plugin, argument)
            except MemoryError:
                host.fail(OUT_OF_MEMORY, "")
            except Exception as error:
                host.fail(ERROR, f"the Python plugin failed: {type(error).__name__}: {error}")

        ffi.def_extern(name)(guarded)

    export("optbase_search_base", _Plugin.search_base)
    export("optbase_encode", _Plugin.encode)
    export("optbase_solve", _Plugin.solve)
