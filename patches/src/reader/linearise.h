// A problem as linear constraints and an objective to minimise.
//
// Products, `!=` and soft constraints take helper variables. The problem's variables determine
// every helper, so models correspond one to one. Mirrors python/optbase/opb/linear.py.
#pragma once

#include <gmpxx.h>

#include <vector>

#include "problem.h"

namespace optbase {

// DIMACS literals and their coefficients: none is zero, and no variable occurs twice.
struct LinearSum {
    std::vector<int> literals;
    std::vector<mpz_class> coefficients;
};

enum class Relation { AtLeast, AtMost, Equal };

struct LinearSink {
    virtual ~LinearSink() = default;

    // A new variable, numbered above Problem::usedVariableCount().
    virtual int newHelper() = 0;

    // In every model, `sum + offset` is Problem::objectiveValue, negated for `max:`.
    virtual void objective(const LinearSum& sum, const mpz_class& offset) = 0;

    virtual void constraint(const LinearSum& sum, Relation relation, const mpz_class& bound) = 0;
};

// Gives the constraints in file order, each plain linear one in one call. The objective, if there
// is one, comes before them; for WBO, after them.
void linearise(const Problem& problem, LinearSink& sink);

}  // namespace optbase
