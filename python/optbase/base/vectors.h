/* The kernel's vector loops, once for each width. vectors.py defines and documents them for the
   interpreter. A vector wider than the processor's registers would live in memory, so each width
   compiles vector_loops.h with a vector type of its own. All give the same numbers. */
#ifndef OPTBASE_VECTORS_H
#define OPTBASE_VECTORS_H

#include <float.h>
#include <stdint.h>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 2
#error "the remainders need IEEE doubles: compile without -ffast-math, and for i386 with -msse2 -mfpmath=sse"
#endif

/* Adding and subtracting 1.5 * 2^52 rounds to the nearest integer. */
#define NEAREST(x) (((x) + 0x1.8p52) - 0x1.8p52)

#define NAMED(name) name##_plain
#define TARGET
#define LANES 2
#define AT_MOST(a, b) ((a[0] <= b[0]) | (a[1] <= b[1]) << 1)
#include "vector_loops.h"

#ifdef __x86_64__
#include <immintrin.h>

#define NAMED(name) name##_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define LANES 4
#define AT_MOST(a, b) _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LE_OQ))
#include "vector_loops.h"

#define NAMED(name) name##_avx512
#define TARGET __attribute__((target("avx512f,avx512dq,avx2,fma")))
#define LANES 8
#define AT_MOST(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ)
#include "vector_loops.h"

#define FOR_WIDTH(width, name) ((width) == 2 ? name##_avx512 : (width) == 1 ? name##_avx2 : name##_plain)
#else
#define FOR_WIDTH(width, name) name##_plain
#endif

#define divide(width, ...) FOR_WIDTH(width, divide)(__VA_ARGS__)
#define scan(width, ...) FOR_WIDTH(width, scan)(__VA_ARGS__)

#endif
