#include "problem.h"

#include <cstdlib>

namespace optbase {
namespace {

bool isTrue(int literal, const std::vector<bool>& model) {
    return model[std::abs(literal) - 1] == (literal > 0);
}

const char* symbol(Comparison comparison) {
    constexpr const char* symbols[] = {">=", "<=", "=", ">", "<", "!="};
    return symbols[int(comparison)];
}

}  // namespace

bool holds(Comparison comparison, int order) {
    switch (comparison) {
    case Comparison::AtLeast: return order >= 0;
    case Comparison::AtMost: return order <= 0;
    case Comparison::Equal: return order == 0;
    case Comparison::Above: return order > 0;
    case Comparison::Below: return order < 0;
    default: return order != 0;
    }
}

bool Problem::productHolds(int term, const std::vector<bool>& model) const {
    const std::size_t product = term - firstProduct;
    for (std::size_t i = productEnds_[product]; i < productEnds_[product + 1]; ++i)
        if (!isTrue(factors_[i], model)) return false;
    return true;
}

Total Problem::total(Sum sum, const std::vector<bool>& model) const {
    Total total(numbers_);
    for (std::size_t i = sum.begin; i < sum.end; ++i) {
        const int term = terms_[i];
        const bool counts = term < firstProduct ? isTrue(term, model) : productHolds(term, model);
        total.add(coefficients_[i] * counts);  // A branch here would mispredict half the time.
    }
    return total;
}

std::optional<std::string> Problem::violation(const std::vector<bool>& model) const {
    for (const Constraint& constraint : constraints_) {
        if (constraint.weight != hard) continue;
        const Total left = total(constraint.left, model);
        if (!holds(constraint.comparison, left.compare(constraint.bound)))
            return "the constraint on line " + std::to_string(constraint.line) +
                   " is violated: its left side is " + left.value().get_str() + ", not " +
                   symbol(constraint.comparison) + " " + numbers_.value(constraint.bound).get_str();
    }
    if (topCost_) {
        const mpz_class cost = objectiveValue(model), top = numbers_.value(*topCost_);
        if (cost >= top)
            return "the violated soft constraints cost " + cost.get_str() +
                   ", which is not below the top cost " + top.get_str();
    }
    return std::nullopt;
}

mpz_class Problem::objectiveValue(const std::vector<bool>& model) const {
    if (objective_) return total(*objective_, model).value();
    Total cost(numbers_);
    for (const Constraint& constraint : constraints_)
        if (constraint.weight != hard &&
            !holds(constraint.comparison, total(constraint.left, model).compare(constraint.bound)))
            cost.add(constraint.weight);
    return cost.value();
}

}  // namespace optbase
