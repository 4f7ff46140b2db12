"""Ending a long computation that does not poll, as Ctrl-C would.

Each search makes passes over the whole problem that take seconds on a large one. A limit reaches
into those from outside, but only where all that is half done will be thrown away.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

_COMPUTING = ("base", "encoding", "lp", "opb", "problem", "sat", "searches")
_MODULES = (
    *[f"optbase.{package}" for package in _COMPUTING],
    *[f"optbase.proof.{module}" for module in ("formula", "linear", "origins", "sat")],
)
# These poll from within a library, which an exception must not unwind.
_LIBRARIES = ("optbase.lp.highs", "optbase.sat.cadical")


def may_interrupt(frame: "FrameType | None", root: str) -> bool:
    """Whether an exception may be raised in this frame, which the module `root` has led to.

    It may not in the run's own bookkeeping, in an import, or in a callback of the user's.
    """
    innermost = frame.f_globals.get("__name__", "") if frame else ""
    if not innermost.startswith(_MODULES) or innermost in _LIBRARIES:
        return False
    while frame and (module := frame.f_globals.get("__name__", "")).startswith("optbase."):
        if module == root:
            return True
        frame = frame.f_back
    return False
