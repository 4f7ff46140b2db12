# cython: language_level=3, annotation_typing=False, auto_pickle=False
"""The width of the kernel's vectors: the processor's widest, unless OPTBASE_SIMD names another."""

import cython  # type: ignore[import-untyped, unused-ignore]

if not cython.compiled:
    from optbase.base.lanes import forced_vectors, widest_vectors

WIDTHS = ("plain", "avx2", "avx512")
"""A processor that runs one of these runs those before it."""


class SimdError(ValueError):
    """OPTBASE_SIMD names no width that this processor runs."""


def available_widths() -> "tuple[str, ...]":
    """The widths that this processor runs."""
    return WIDTHS[: widest_vectors() + 1]


def current_width() -> int:
    """The index in `WIDTHS` of the width that a search would use now."""
    name = forced_vectors()
    return width_named(name, widest_vectors()) if name else widest_vectors()


def width_named(name: str, widest: int) -> int:
    """The index of `name` in `WIDTHS`, for a processor that runs them up to `widest`."""
    for width in range(widest + 1):
        if name == WIDTHS[width]:
            return width
    cause = "this processor lacks that width" if name in WIDTHS else "unknown vector width"
    choices = ", ".join(WIDTHS[widest::-1])
    raise SimdError(f"OPTBASE_SIMD={name}: {cause}: unset it, or choose from {choices}")
