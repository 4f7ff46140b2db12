"""The kernel's vector loops, for when it runs uncompiled. Compiled, it takes them from vectors.h.

`width` is an index into `simd.WIDTHS`, and changes no result.
"""

from __future__ import annotations


def divide(
    width: int,
    values: memoryview[int],
    real_values: memoryview[float],
    counts: memoryview[float],
    size: int,
    divisor: int,
    quotients: memoryview[int],
    real_quotients: memoryview[float],
) -> int:
    """Write the quotients of `values`, and return their sum, each `counts` times, or 2**52 at most.

    The quotients must be below 2**49. Seven zeros follow in each input, and room in each output.
    """
    total = 0
    for i in range(size):
        real_quotients[i] = quotients[i] = values[i] // divisor
        total += int(counts[i]) * quotients[i]
    return min(total, 1 << 52)


def scan(
    width: int,
    quotients: memoryview[float],
    counts: memoryview[float],
    size: int,
    radix: int,
    last: int,
    most: int,
    reach: int,
    count_nonzero: bool,
    out: memoryview[float],
) -> int:
    """Try radices eight at a time, from `radix` on, until one leaves at most `most` digits.

    Returns the first radix of those eight, or one past `last`. out[0:8] receives their sums of
    digits, out[8:16] their counts of non-zero digits, and out[16] the work done. The quotients
    must be below 2**49, where a product with a reciprocal still rounds to the right integer.
    The sums are first compared after `reach` // radix quotients, and a few more.
    """
    out[16] = 0.0
    while radix <= last:
        sums, nonzero = [0.0] * 8, [0.0] * 8
        start, stride = size, reach // radix + 4
        following = stride // 8 + 2
        while True:
            end = max(0, start - stride)
            out[16] += start - end + 4
            for i in range(end, start):
                for lane in range(8):
                    if digit := quotients[i] % (radix + lane):
                        sums[lane] += counts[i] * digit
                        nonzero[lane] += counts[i] * count_nonzero
            following *= 2
            start, stride = end, following
            if min(sums) > most:
                break
            if start == 0:
                for lane, value in enumerate(sums + nonzero):
                    out[lane] = value
                return radix
        radix += 8
    return radix
