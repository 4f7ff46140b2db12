/* The loops for one width. vectors.h defines, before each inclusion:

   NAMED(name)    the name of a function or type in this width
   TARGET         the attribute that allows its instructions
   LANES          the doubles in a vector
   AT_MOST(a, b)  a bit for each lane in which a <= b */

#define Vector NAMED(Vector)
#define Words NAMED(Words)
#define PARTS (8 / LANES)
#define EACH_PART _Pragma("GCC unroll 4") for (int part = 0; part < PARTS; part++)
#define DIGITS(quotient) ((quotient) - radices[part] * NEAREST((quotient) * inverse[part] + down[part]))
#define NONZERO(digits) NEAREST((digits) * inverse[part] - down[part])

typedef double Vector __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef uint64_t Words __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

TARGET __attribute__((unused))
static long long NAMED(divide)(const int64_t *values, const double *real_values, const double *counts,
                               long long size, long long divisor, int64_t *quotients, double *real_quotients)
{
    const Vector zero = {0}, shift = zero + 0x1.8p52;
    const double inverse = 1.0 / (double)divisor;
    Vector sums = zero;
    for (long long i = 0; i < size; i += LANES) {
        /* The nearest integer is the quotient or one more, and the sign of the remainder tells. */
        Words shifted = (Words)(*(const Vector *)(real_values + i) * inverse + shift);
        shifted -= (*(const Words *)(values + i) - (shifted - (Words)shift) * (uint64_t)divisor) >> 63;
        *(Words *)(quotients + i) = shifted - (Words)shift;
        *(Vector *)(real_quotients + i) = (Vector)shifted - shift;
        sums += ((Vector)shifted - shift) * *(const Vector *)(counts + i);
    }
    double total = 0;
    for (int lane = 0; lane < LANES; lane++)
        total += sums[lane];
    return total < 0x1p52 ? (long long)total : 1LL << 52;
}

TARGET __attribute__((unused))
static long long NAMED(scan)(const double *quotients, const double *counts, long long size, long long radix,
                             long long last, long long most, long long reach, int count_nonzero, double *out)
{
    static const double offsets[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    const Vector zero = {0}, ceiling = zero + (double)most;
    long long visits = 0;
    for (; radix <= last; radix += 8) {
        Vector radices[PARTS], inverse[PARTS], down[PARTS], sums[PARTS], nonzero[PARTS];
        EACH_PART {
            radices[part] = ((const Vector *)offsets)[part] + (double)radix;
            inverse[part] = 1.0 / radices[part];
            down[part] = 0.5 * inverse[part] - 0.5;
            sums[part] = nonzero[part] = zero;
        }
        long long i = size, stride = radix > reach ? 4 : reach / radix + 4, next = stride / 8 + 2;
        int hopeful;
        do {
            const long long end = i > stride ? i - stride : 0;
            visits += i - end + 4;
            /* Two at a time, or each addition would wait for the one before. */
            for (; i > end + 1; i -= 2)
                EACH_PART {
                    const Vector high = DIGITS(quotients[i - 1]), low = DIGITS(quotients[i - 2]);
                    sums[part] += counts[i - 1] * high + counts[i - 2] * low;
                    if (count_nonzero)
                        nonzero[part] += counts[i - 1] * NONZERO(high) + counts[i - 2] * NONZERO(low);
                }
            if (i > end) {
                i--;
                EACH_PART {
                    const Vector digits = DIGITS(quotients[i]);
                    sums[part] += counts[i] * digits;
                    if (count_nonzero)
                        nonzero[part] += counts[i] * NONZERO(digits);
                }
            }
            hopeful = 0;
            EACH_PART hopeful |= AT_MOST(sums[part], ceiling);
            stride = next *= 2;
        } while (hopeful && i > 0);
        if (hopeful) {
            EACH_PART {
                ((Vector *)out)[part] = sums[part];
                ((Vector *)out)[PARTS + part] = nonzero[part];
            }
            break;
        }
    }
    out[16] = (double)visits;
    return radix;
}

#undef Vector
#undef Words
#undef PARTS
#undef EACH_PART
#undef DIGITS
#undef NONZERO
#undef NAMED
#undef TARGET
#undef LANES
#undef AT_MOST
