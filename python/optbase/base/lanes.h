/* What the kernel cannot say in Python: raw memory, 128-bit products and one vector loop.
   lanes.py defines the same functions for the interpreter, and documents them. */
#ifndef OPTBASE_LANES_H
#define OPTBASE_LANES_H

#include <Python.h>
#include <stdint.h>
#include <string.h>

#define words(buffer) ((int64_t *)PyByteArray_AS_STRING(buffer))
#define reals(buffer) ((double *)PyByteArray_AS_STRING(buffer))
#define bit_length(number) (64LL - __builtin_clzll(number))
#define truncate_real(number) ((long long)(number))

static inline long long small_magnitude(PyObject *number)
{
    int overflow;
    long long value = PyLong_CheckExact(number) ? PyLong_AsLongLongAndOverflow(number, &overflow) : -1;
    if (!PyLong_CheckExact(number) || overflow || value >= 1LL << 62 || value <= -(1LL << 62))
        return -1;
    return value < 0 ? -value : value;
}

static inline long long quotient_residue(PyObject *packed, long long index, long long limbs,
                                         PyObject *reciprocal, long long modulus, int coarse)
{
#if defined(__SIZEOF_INT128__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    const char *number = PyBytes_AS_STRING(packed) + 8 * limbs * index;
    unsigned __int128 fraction = 0, window;
    uint64_t limb;
    for (long long j = 0; j < limbs; j++) {
        memcpy(&limb, number + 8 * j, 8);
        memcpy(&window, PyBytes_AS_STRING(reciprocal) + 8 * (limbs - 1 - j), 16);
        fraction += window * limb;
    }
    const unsigned __int128 low = (fraction >> 64) * (uint64_t)modulus;
    const unsigned __int128 high = low + (unsigned __int128)(limbs + 1) * (uint64_t)modulus;
    if (coarse || low >> 64 == high >> 64)
        return (long long)(high >> 64) == modulus ? 0 : (long long)(high >> 64);
#endif
    return -1;
}

/* The loader picks the widest clone that the processor runs. Every clone gives the same numbers. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__has_attribute)
#if __has_attribute(target_clones)
#define CLONED __attribute__((target_clones("avx512f", "fma", "default")))
#endif
#endif
#ifndef CLONED
#define CLONED
#endif

#ifdef __FAST_MATH__
#error "the remainders below are exact only without -ffast-math"
#endif

typedef double Lanes __attribute__((vector_size(64)));

/* Adding and subtracting 1.5 * 2^52 rounds to the nearest integer. */
#define NEAREST(x) (((x) + 0x1.8p52) - 0x1.8p52)
#define DIGITS(quotient) ((quotient) - radices * NEAREST((quotient) * inverse + down))
#define NONZERO(digits) NEAREST((digits) * inverse - down)

CLONED __attribute__((unused))
static long long scan(const double *quotients, const double *counts, long long size, long long radix,
                      long long last, long long most, int count_nonzero, double *out)
{
    long long visits = 0;
    for (; radix <= last; radix += 8) {
        const Lanes radices = (Lanes){0, 1, 2, 3, 4, 5, 6, 7} + (double)radix;
        const Lanes inverse = 1.0 / radices, down = 0.5 * inverse - 0.5;
        Lanes sums = {0}, nonzero = {0};
        long long i = size, stride = radix < 16 ? 64 : radix < 64 ? 16 : 4;
        int hopeful;
        do {
            const long long end = i > stride ? i - stride : 0;
            visits += i - end + 4;
            /* Two at a time, or each addition would wait for the one before. */
            for (; i > end + 1; i -= 2) {
                const Lanes high = DIGITS(quotients[i - 1]), low = DIGITS(quotients[i - 2]);
                sums += counts[i - 1] * high + counts[i - 2] * low;
                if (count_nonzero)
                    nonzero += counts[i - 1] * NONZERO(high) + counts[i - 2] * NONZERO(low);
            }
            if (i > end) {
                const Lanes digits = DIGITS(quotients[i - 1]);
                sums += counts[--i] * digits;
                if (count_nonzero)
                    nonzero += counts[i] * NONZERO(digits);
            }
            double lowest = sums[0];
            for (int lane = 1; lane < 8; lane++)
                lowest = sums[lane] < lowest ? sums[lane] : lowest;
            hopeful = lowest <= (double)most;
            stride *= 4;
        } while (hopeful && i > 0);
        if (hopeful) {
            memcpy(out, &sums, sizeof sums);
            memcpy(out + 8, &nonzero, sizeof nonzero);
            break;
        }
    }
    out[16] = (double)visits;
    return radix;
}

#endif
