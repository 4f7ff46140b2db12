// MiniSat+'s headers, in the order that they need. Include this after the standard ones.
#ifndef OPTBASE_UPSTREAM_H
#define OPTBASE_UPSTREAM_H

#include <cstdarg>
#include <cstring>
#include <string>
#include <vector>

#include <gmpxx.h>

#include "Global.h"
#include "Main.h"
#include "PbSolver.h"

namespace optbase {

inline Lit fromDimacs(int literal) { return Lit(abs(literal) - 1, literal < 0); }
inline int toDimacs(Lit literal) { return sign(literal) ? -var(literal) - 1 : var(literal) + 1; }

inline Int toInt(const mpz_class& number) {
    mpz_t* copy = xmalloc<mpz_t>(1);
    mpz_init_set(*copy, number.get_mpz_t());
    return Int(copy);
}

// Reads a number from decimal text, and moves past it and the space after it.
inline Int nextNumber(const char*& text) {
    const std::string digits(text, strcspn(text, " "));
    text += digits.size() + (text[digits.size()] == ' ');
    return toInt(mpz_class(digits, 10));
}

inline std::string toText(const Int& number) {
    char* digits = toString(number);
    std::string text = digits;
    xfree(digits);
    return text;
}

}  // namespace optbase

#endif
