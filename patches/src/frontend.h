// A problem inside MiniSat+: its constraints normalised, propagated and ready to encode.
#ifndef OPTBASE_FRONTEND_H
#define OPTBASE_FRONTEND_H

#include <functional>
#include <vector>

#include "reader/linearise.h"
#include "reader/problem.h"
#include "upstream.h"

namespace optbase {

// `goal` is never null here: it may be empty, and its upper bound is -goal. The first `pb_n_vars`
// variables of the engine are the problem's, then the helpers of products and soft constraints.
class Frontend : public PbSolver, private LinearSink {
public:
    explicit Frontend(const Problem& problem);

    const Problem& problem;

    // The problem's variables that the engine has. Those that occur nowhere are only there for -A.
    const int problemVariables;

    Solver& engine() { return sat_solver; }

    bool hasOnlyClauses() const;

    // Gives the engine the constraints that are clauses, and copies them and its units to
    // `clauses`. The other constraints go to `otherRow`, and are forgotten here.
    void separateClauses(std::vector<int>& clauses,
                         const std::function<void(const Linear&)>& otherRow);

    // These encode as MiniSat+ does, in the form that opt_convert names.
    void encodeConstraints();
    void encodeRow(const vec<Lit>& literals, const vec<Int>& coefficients, const Int& lower,
                   const Int& upper);
    void boundObjective(const Int& upper);

    // The value of the file's objective where `goal` sums to `value`.
    mpz_class inFileTerms(const mpz_class& value) const;

    std::vector<bool> problemModel(const std::function<bool(Var)>& isTrue) const;

private:
    int newHelper() override;
    void objective(const LinearSum& sum, const mpz_class& constant) override;
    void constraint(const LinearSum& sum, Relation relation, const mpz_class& bound) override;

    bool storeCardinality(const LinearSum& sum, Relation relation, const mpz_class& bound);
    void translate(const LinearSum& sum);

    mpz_class offset;
    vec<Lit> sumLiterals;
    vec<Int> sumCoefficients, ones;
};

// While one of these lives, MiniSat+'s own progress lines need -v2.
struct QuietUpstream {
    QuietUpstream() { opt_verbosity--; }
    ~QuietUpstream() { opt_verbosity++; }
};

}  // namespace optbase

#endif
