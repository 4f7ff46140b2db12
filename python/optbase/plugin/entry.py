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
# How the loader, the system and the interpreter say that an allocation has failed.
_NATIVE_ERRORS = (ImportError, OSError, RuntimeError)
_NO_MEMORY = ("annot allocate", "can't allocate", "out of memory", "failed to map segment")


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
        coefficients = self._numbers(text)
        return self._guarded(lambda: self._keep(to_text(self._classic_base(coefficients))))

    def optbase_sum_built(self, form: "Any", coefficients: "Any", base: "Any") -> int:
        name, numbers = self._ffi.string(form).decode(), self._numbers
        self._guarded(lambda: self._report.classic_sum(name, numbers(coefficients), numbers(base)))
        return 1

    def _numbers(self, text: "Any") -> list[int]:
        return list(map(int, self._ffi.string(text).split()))

    def _run(self) -> None:
        from optbase.plugin.flags import read_options
        from optbase.plugin.report import Report
        from optbase.plugin.run import Run

        if self._host.option("simd"):
            from optbase.base.simd import current_width

            current_width()  # a bad one is refused even if this run needs no base
        self._options = read_options(self._host)
        self._report = Report(self._host, self._options)
        Run(self._host, self._options, self._report).finish()

    def _classic_base(self, coefficients: list[int]) -> tuple[int, ...]:
        method, is_weighted = self._options.base, max(coefficients, default=0) > 1
        if callable(method):  # stock's, which keeps no base for the next constraint
            base = method(coefficients)
            if is_weighted:
                self._report.base(cached=False, proved=True)
            return base
        if isinstance(method, str) and not is_weighted:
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
            if isinstance(error, _NATIVE_ERRORS) and any(map(cause.__contains__, _NO_MEMORY)):
                cause = "out of memory"
            elif kind == "TooLargeError":
                failure = TOO_LARGE
                cause += "; use --base=hashbb, or -cm for other encodings"
            elif kind not in ("SimdError", "PriceError") and not cause.startswith("internal error"):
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
    for name in ("run", "search_base", "sum_built", "searches"):
        ffi.def_extern(f"optbase_{name}")(getattr(plugin, f"optbase_{name}"))
