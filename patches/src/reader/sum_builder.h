// From terms as written to a sum in which each variable occurs once.
#pragma once

#include <cstdlib>
#include <vector>

#include "linearise.h"
#include "numbers.h"

namespace optbase {

// Gathers terms into a LinearSum, each variable in the polarity it first had. It keeps its GMP
// integers from sum to sum: allocating one for each term would cost more than all the reading.
class SumBuilder {
public:
    LinearSum sum;
    mpz_class constant;

    void clear() {
        sum.literals.clear();
        constant = 0;
    }

    void add(int literal, Number coefficient, const Numbers& numbers) {
        numbers.assign(nextCoefficient(), coefficient);
        merge(literal);
    }

    void add(int literal, const mpz_class& coefficient) {
        nextCoefficient() = coefficient;
        merge(literal);
    }

    // Drops the terms that cancelled. `sum` is valid from here until the next clear().
    void finish() {
        std::size_t kept = 0;
        for (std::size_t i = 0; i < sum.literals.size(); ++i) {
            present_[std::abs(sum.literals[i])] = false;
            if (sum.coefficients[i] == 0) continue;
            sum.literals[kept] = sum.literals[i];
            if (kept != i) sum.coefficients[kept].swap(sum.coefficients[i]);
            ++kept;
        }
        sum.literals.resize(kept);
        for (; sum.coefficients.size() > kept; sum.coefficients.pop_back())
            spare_.push_back(std::move(sum.coefficients.back()));
        placed_ = 0;
    }

private:
    mpz_class& nextCoefficient() {
        if (sum.coefficients.size() == sum.literals.size()) {
            sum.coefficients.emplace_back();
            if (!spare_.empty()) {
                sum.coefficients.back().swap(spare_.back());
                spare_.pop_back();
            }
        }
        return sum.coefficients[sum.literals.size()];
    }

    void merge(int literal) {
        const std::size_t variable = std::abs(literal);
        if (variable >= present_.size()) present_.resize(2 * variable);
        if (!present_[variable]) {
            present_[variable] = true;
            sum.literals.push_back(literal);
            return;
        }
        const std::size_t place = placeOf(variable);
        const mpz_class& coefficient = sum.coefficients[sum.literals.size()];
        if (sum.literals[place] == literal) {
            sum.coefficients[place] += coefficient;
        } else {
            sum.coefficients[place] -= coefficient;
            constant += coefficient;
        }
    }

    // Places are noted only once a variable repeats: a bit for each variable stays in the cache.
    std::size_t placeOf(std::size_t variable) {
        places_.resize(present_.size());
        for (; placed_ < sum.literals.size(); ++placed_)
            places_[std::abs(sum.literals[placed_])] = int(placed_);
        return places_[variable];
    }

    std::vector<bool> present_;
    std::vector<int> places_;
    std::size_t placed_ = 0;
    std::vector<mpz_class> spare_;
};

}  // namespace optbase
