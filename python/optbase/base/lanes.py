"""The kernel's primitives, for when it runs uncompiled. Compiled, it takes them from lanes.h."""

from __future__ import annotations

import os


def words(buffer: bytearray) -> memoryview[int]:
    """`buffer` as signed 64-bit integers."""
    return memoryview(buffer).cast("q")


def reals(buffer: bytearray) -> memoryview[float]:
    """`buffer` as doubles."""
    return memoryview(buffer).cast("d")


def words_after(array: memoryview[int], start: int) -> memoryview[int]:
    """`array` from `start` on, in the same memory."""
    return array[start:]


def reals_after(array: memoryview[float], start: int) -> memoryview[float]:
    """The same for doubles."""
    return array[start:]


def bit_length(number: int) -> int:
    """The bits of a positive word."""
    return number.bit_length()


def truncate(number: float) -> int:
    """The whole part of a double."""
    return int(number)


def small_magnitude(number: object) -> int:
    """The magnitude of an int, if that is below 2**62. For anything else, -1."""
    return abs(number) if type(number) is int and abs(number) < 1 << 62 else -1


def widest_vectors() -> int:
    """The last of `simd.WIDTHS` that the processor runs. The interpreter can stand in for all."""
    return 2


def forced_vectors() -> str:
    """The value of OPTBASE_SIMD, or the empty string."""
    return os.environ.get("OPTBASE_SIMD", "")


def check_signals() -> int:
    """Run pending signal handlers, which the interpreter does by itself."""
    return 0


def quotient_residue(
    packed: bytes, index: int, limbs: int, reciprocal: bytes, modulus: int, coarse: bool
) -> int:
    """(a // P) % modulus, or -1 if a / P is too near a whole number to tell.

    a is number `index` in `packed`, of `limbs` little-endian words each. `reciprocal` is
    2**(64 * limbs + 64) // (P * modulus). Each limb's share of the fraction is short by less than
    2**-64, and so is their sum once it is cut to a word. `coarse` promises that a / P is whole
    if it is that near.
    """
    fraction = 0
    for j in range(limbs):
        limb, window = 8 * (limbs * index + j), 8 * (limbs - 1 - j)
        fraction += int.from_bytes(packed[limb : limb + 8], "little") * int.from_bytes(
            reciprocal[window : window + 16], "little"
        )
    low = (fraction % 2**128 >> 64) * modulus
    high = low + (limbs + 1) * modulus
    return (high >> 64) % modulus if coarse or low >> 64 == high >> 64 else -1
