"""Tells the host where the result, the proof and the CNF may go."""

import os
import sys

from optbase import outputs
from optbase.opb.contents import EXPORT, SOLUTION
from optbase.plugin.host import ERROR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.plugin.host import Host

_NOTHING, _ANSWER, _SOLUTION = range(3)  # enum optbase_yield
_WORDS = {  # for an output in a refusal, and before its name in a failure to write
    "result": ("the result file (the second argument)", "the result to "),
    "proof": ("--proof", "the proof to "),
    "cnf": ("-cnf", ""),
}


def allow_outputs(host: "Host") -> None:
    """Ends the run, with no file changed, if one of them may not be written."""
    found: dict[str, outputs.Destination] = {}
    try:
        for option in filter(host.option, _WORDS):
            found[option] = _destination(host, option, list(found.values()))
        for option, each in found.items():
            stream = each.open() if each.is_stream else -1  # a pipe's reader must not wait in vain
            host.allow_output(option, stream, each, _needs(host, option, each.content))
    except ValueError as error:
        host.fail(ERROR, f"minisatp+: {error}")
    except OSError as error:
        what = _WORDS[option][1] + host.path(option)
        host.fail(ERROR, f"minisatp+: cannot write {what}: {error.strerror}")


def _destination(
    host: "Host", option: str, others: list[outputs.Destination]
) -> outputs.Destination:
    name, inputs = host.path(option), {"a problem": host.path("input")}
    if place := host.path("cost").rpartition(":")[0]:  # a file, or a module that is loaded by now
        inputs["the cost"] = getattr(sys.modules.get(place), "__file__", None) or place
    if option != "result":  # a run resumes from its own result
        inputs["the hint"] = host.path("hint")
    renews: tuple[str, ...]
    if option == "cnf":
        renews, whole = (EXPORT,), True
    else:  # a proof may be watched as it grows, and the caller may have an empty file open
        renews, whole = (), option == "result" and not os.path.exists(name)
    role = _WORDS[option][0]
    return outputs.Destination(name, role, inputs, others=others, renews=renews, whole=whole)


def _needs(host: "Host", option: str, content: str | None) -> int:
    """That no solution reaches -goal says nothing against a saved one."""
    if content == SOLUTION and host.option("goal") and option == "result":
        return _SOLUTION
    return _ANSWER if content or option == "cnf" else _NOTHING
