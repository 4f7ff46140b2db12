"""The functions that C calls. No exception crosses back: each ends the run with its cause."""

import gc
import sys
from posix import putenv

from optbase.plugin.host import ERROR, TOO_LARGE, Host, to_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from optbase.sat.bases import BaseChooser

_LARGEST_C_INT = 2**31 - 1


class _Plugin:
    def __init__(self, ffi: "Any") -> None:
        self._ffi = ffi
        self._bases: BaseChooser | None = None

    def optbase_searches(self) -> "Any":
        from optbase.searches import SEARCHES

        lines = [f"{name} {entry.summary}" for name, entry in SEARCHES.items()]
        return self._keep("\n".join(lines).encode())

    def optbase_run(self, pointer: "Any") -> int:
        self._host = Host(self._ffi, pointer)
        self._guarded(self._run)
        return 0

    def optbase_search_base(self, text: "Any") -> "Any":
        coefficients = list(map(int, self._ffi.string(text).split()))
        return self._guarded(lambda: self._keep(to_text(self._classic_base(coefficients))))

    def _run(self) -> None:
        from optbase.plugin.flags import read_options
        from optbase.plugin.report import Report
        from optbase.plugin.run import Run

        if self._host.option("simd"):
            from optbase.base.simd import current_width

            current_width()  # a bad one is refused even if this run needs no base
        self._options, self._report = read_options(self._host), Report(self._host)
        Run(self._host, self._options, self._report).finish()

    def _classic_base(self, coefficients: list[int]) -> tuple[int, ...]:
        if isinstance(self._options.base, str) and max(coefficients, default=0) <= 1:
            return ()
        from optbase.sat.bases import BaseChooser

        self._bases = self._bases or BaseChooser(self._options, self._report, _LARGEST_C_INT)
        return self._bases.choose(coefficients)

    def _keep(self, text: bytes) -> "Any":
        """A C string that lives until the next one is asked for."""
        self._text = self._ffi.new("char[]", text)
        return self._text

    def _guarded(self, action: "Callable[[], Any]") -> "Any":
        try:
            return action()
        except MemoryError:
            self._host.fail(ERROR, "minisatp+: out of memory")
        except Exception as error:
            # By name: to import these classes would take longer than a small run.
            failure, kind, cause = ERROR, type(error).__name__, str(error)
            if kind == "TooLargeError":
                failure = TOO_LARGE
                cause += "; use --base=hashbb, or -cm for other encodings"
            elif kind != "SimdError" and not cause.startswith("internal error"):
                cause = f"the Python plugin failed: {kind}: {cause}"
            self._host.fail(failure, f"minisatp+: {cause}")


def attach(ffi: "Any") -> None:
    """Gives cffi an implementation of each function that plugin_api.h leaves to Python."""
    gc.disable()  # a run makes no cycles worth collecting, and many lists that are slow to scan
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    putenv("OPENBLAS_NUM_THREADS", "1")  # numpy, if HiGHS needs it, would start one for each CPU
    sys.stdin = None  # it may have been made for a stand-in: see cstub/interpreter.c
    plugin = _Plugin(ffi)
    for function in (plugin.optbase_run, plugin.optbase_search_base, plugin.optbase_searches):
        ffi.def_extern(function.__name__)(function)
