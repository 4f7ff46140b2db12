/* What the kernel cannot say in Python: raw memory and 128-bit products.
   lanes.py defines the same functions for the interpreter, and documents them. */
#ifndef OPTBASE_LANES_H
#define OPTBASE_LANES_H

#include <Python.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define words(buffer) ((int64_t *)PyByteArray_AS_STRING(buffer))
#define reals(buffer) ((double *)PyByteArray_AS_STRING(buffer))
#define after(array, start) ((array) + (start))
#define bit_length(number) (64LL - __builtin_clzll(number))
#define truncate_real(number) ((long long)(number))

static inline long long widest_vectors(void)
{
#if defined(__x86_64__) && defined(_WIN32)
    /* Zig's runtime answers no to __builtin_cpu_supports. AVX2 comes with FMA. */
    extern __declspec(dllimport) int IsProcessorFeaturePresent(unsigned long feature);
    enum { PF_AVX2_INSTRUCTIONS_AVAILABLE = 40 };
    return IsProcessorFeaturePresent(PF_AVX2_INSTRUCTIONS_AVAILABLE) != 0;
#elif defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? 2 : 1;
#endif
    return 0;
}

/* os.environ would take a fifth of the time of a small search. */
static inline PyObject *forced_vectors(void)
{
    const char *name = getenv("OPTBASE_SIMD");
    return PyUnicode_DecodeFSDefault(name ? name : "");
}

static inline long long small_magnitude(PyObject *number)
{
    if (!PyLong_CheckExact(number))
        return -1;
    /* A number of one digit needs no call. */
#if PY_VERSION_HEX >= 0x030C0000
    if (PyUnstable_Long_IsCompact((PyLongObject *)number))
        return llabs(PyUnstable_Long_CompactValue((PyLongObject *)number));
#else
    if (Py_SIZE(number) == 1)
        return ((PyLongObject *)number)->ob_digit[0];
#endif
    int overflow;
    const long long value = PyLong_AsLongLongAndOverflow(number, &overflow);
    if (overflow || value >= 1LL << 62 || value <= -(1LL << 62))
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

#endif
