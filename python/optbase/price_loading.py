"""A cost that a command line names as FILE.py:CLASS or MODULE:CLASS."""

import os
import sys
from importlib import import_module
from types import ModuleType

from optbase.base.checked_price import CheckedPrice, PriceError
from optbase.base.price import Price


class _LoadedPrice(CheckedPrice):
    def _ask(self, method: str, arguments: tuple[int, ...], lowest: int = 0) -> int:
        try:
            return super()._ask(method, arguments, lowest)
        except (PriceError, MemoryError):
            raise
        except Exception as error:
            raise self._error(f"{method}{arguments} failed", _described(error)) from error


def load_price(place: str, name: str) -> Price:
    """An instance of the class `name`, made without arguments. Raises PriceError."""
    is_file = place.endswith(".py")
    if is_file and not os.path.isfile(place):
        raise PriceError(f"{place}: no such file")
    if sys.flags.no_site:  # inside minisatp+, which starts without the installed packages
        import_module("site").main()
    sys.path.append(os.path.abspath(os.path.dirname(place) if is_file else "."))
    try:
        found = vars(_run_file(place) if is_file else import_module(place))
        if _is_price(found.get(name)):
            return _LoadedPrice(found[name]())
    except (PriceError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        raise PriceError(f"cannot load {place}:{name}: {_described(error)}") from error
    others = ", ".join(each for each, value in found.items() if _is_price(value))
    raise PriceError(
        f"{place} has no subclass of optbase.Price called {name}"
        + f"; it has {others}" * bool(others)
    )


def _is_price(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, Price) and value is not Price


def _run_file(path: str) -> ModuleType:
    """Under a name of its own, so that a file called `random.py` hides nothing."""
    module = sys.modules["_optbase_cost"] = ModuleType("_optbase_cost")
    module.__file__ = path
    with open(path, "rb") as file:
        exec(compile(file.read(), path, "exec"), vars(module))
    return module


def _described(error: BaseException) -> str:
    """With the last line of the user's code that it passed through."""
    place, trace = "", error.__traceback__
    while trace:
        if not trace.tb_frame.f_globals.get("__name__", "").startswith(("optbase", "importlib")):
            place = f"{trace.tb_frame.f_code.co_filename}:{trace.tb_lineno}: "
        trace = trace.tb_next
    if isinstance(error, NotImplementedError) and not place:
        return "a subclass of optbase.Price must define least(self, digits, carry, need)"
    return f"{place}{type(error).__name__}: {error}"
