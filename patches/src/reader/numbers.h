// Integers of any size in one machine word each, the large ones kept apart.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace optbase {

static_assert(sizeof(long) == sizeof(std::int64_t), "GMP takes a machine word as a long");

// Below `Numbers::firstLarge`, the integer itself; from there on, a place among the large ones.
using Number = std::int64_t;

class Numbers {
public:
    static bool isSmall(Number number) { return number < firstLarge; }

    Number parse(std::string_view digits, bool negative) {
        if (digits.size() > smallDigits) return parseLarge(digits, negative);
        Number value = 0;
        for (const char digit : digits) value = 10 * value + (digit - '0');
        return negative ? -value : value;
    }

    const mpz_class& large(Number number) const { return large_[number - firstLarge]; }

    void assign(mpz_class& target, Number number) const {
        if (isSmall(number))
            target = long(number);
        else
            target = large(number);
    }

    mpz_class value(Number number) const {
        return isSmall(number) ? mpz_class(long(number)) : large(number);
    }

private:
    static constexpr std::size_t smallDigits = 18;
    static constexpr Number firstLarge = Number(1) << 62;

    Number parseLarge(std::string_view digits, bool negative) {
        mpz_class value(std::string(digits), 10);
        if (value == 0) return 0;
        if (negative) value = -value;
        large_.push_back(std::move(value));
        return firstLarge + Number(large_.size() - 1);
    }

    std::vector<mpz_class> large_;
};

// A sum that stays in a machine word for as long as it can.
class Total {
public:
    explicit Total(const Numbers& numbers) : numbers_(numbers) {}

    void add(Number number) {
        Number sum;
        if (!Numbers::isSmall(number))
            spilled_ += numbers_.large(number);
        else if (__builtin_add_overflow(word_, number, &sum))
            spilled_ += long(number);
        else
            word_ = sum;
    }

    mpz_class value() const { return spilled_ + long(word_); }

    // Negative, zero or positive, as the sum is below, at or above `number`.
    int compare(Number number) const {
        if (spilled_ == 0 && Numbers::isSmall(number)) return (word_ > number) - (word_ < number);
        return cmp(value(), numbers_.value(number));
    }

private:
    const Numbers& numbers_;
    Number word_ = 0;
    mpz_class spilled_;
};

}  // namespace optbase
