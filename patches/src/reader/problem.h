// A problem as its file states it, and what a model makes of it.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <string>
#include <vector>

#include "input_error.h"
#include "names.h"
#include "numbers.h"

namespace optbase {

enum class Comparison : unsigned char { AtLeast, AtMost, Equal, Above, Below, Unequal };

// `order` is negative, zero or positive, as the left side is below, at or above the right.
bool holds(Comparison comparison, int order);

// Variables are numbered from 1 in order of first appearance, and variable v has the value
// model[v - 1]. Those past usedVariableCount() occur in no statement: a model may leave them out.
class Problem {
public:
    int variableCount() const { return names_.count(); }
    int usedVariableCount() const { return names_.used(); }
    std::string name(int variable) const { return names_.name(variable); }

    bool hasObjective() const { return soft_ || objective_; }
    bool maximises() const { return maximises_; }

    // What is odd about the file without making it unreadable.
    const std::optional<std::string>& warning() const { return warning_; }

    // Why the model is no solution, if it is none.
    std::optional<std::string> violation(const std::vector<bool>& model) const;

    // In the file's own sign; for WBO, the weight of the violated soft constraints.
    mpz_class objectiveValue(const std::vector<bool>& model) const;

private:
    friend class Parser;
    friend class Lineariser;

    // A run of terms as written: a variable may repeat and a coefficient may be zero.
    struct Sum {
        std::size_t begin, end;
    };

    struct Constraint {
        Sum left;
        Number bound;
        Number weight;  // `hard`, or the cost of violating the constraint.
        std::size_t line;
        Comparison comparison;
    };

    static constexpr Number hard = -1;

    // A term is a DIMACS literal or, from here on, the place of a product.
    static constexpr int firstProduct = maxVariables + 1;

    Total total(Sum sum, const std::vector<bool>& model) const;
    bool productHolds(int term, const std::vector<bool>& model) const;

    Names names_;
    Numbers numbers_;
    std::vector<Number> coefficients_;
    std::vector<int> terms_;
    std::vector<int> factors_;
    std::vector<std::size_t> productEnds_{0};  // Product p has the factors from entry p to p + 1.
    std::vector<Constraint> constraints_;
    std::optional<Sum> objective_;
    bool maximises_ = false;
    bool soft_ = false;
    std::optional<Number> topCost_;
    std::optional<std::string> warning_;
};

}  // namespace optbase
