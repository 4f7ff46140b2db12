#include "linearise.h"

#include <algorithm>
#include <map>

#include "sum_builder.h"

namespace optbase {

class Lineariser {
public:
    Lineariser(const Problem& problem, LinearSink& sink) : problem_(problem), sink_(sink) {}

    void run() {
        if (problem_.objective_) {
            gather(*problem_.objective_);
            if (problem_.maximises_) {
                for (mpz_class& coefficient : left_.sum.coefficients) coefficient = -coefficient;
                left_.constant = -left_.constant;
            }
            sink_.objective(left_.sum, left_.constant);
        }
        for (const Problem::Constraint& constraint : problem_.constraints_)
            if (constraint.weight != 0) add(constraint);
        if (!problem_.soft_) return;
        costs_.finish();
        sink_.objective(costs_.sum, costs_.constant);
        if (problem_.topCost_)
            sink_.constraint(costs_.sum, Relation::AtMost,
                             problem_.numbers_.value(*problem_.topCost_) - 1 - costs_.constant);
    }

private:
    void gather(Problem::Sum written) {
        left_.clear();
        for (std::size_t i = written.begin; i < written.end; ++i) {
            const Number coefficient = problem_.coefficients_[i];
            if (coefficient == 0) continue;
            const int term = problem_.terms_[i];
            if (const int literal = term < Problem::firstProduct ? term : productLiteral(term))
                left_.add(literal, coefficient, problem_.numbers_);
        }
        left_.finish();
    }

    // A literal equal to the product, or 0 if it is always false.
    int productLiteral(int term) {
        const std::size_t* ends = &problem_.productEnds_[term - Problem::firstProduct];
        factors_.assign(problem_.factors_.begin() + ends[0], problem_.factors_.begin() + ends[1]);
        std::sort(factors_.begin(), factors_.end());
        factors_.erase(std::unique(factors_.begin(), factors_.end()), factors_.end());
        if (factors_.size() == 1) return factors_[0];
        for (const int factor : factors_)
            if (std::binary_search(factors_.begin(), factors_.end(), -factor)) return 0;
        int& helper = products_[factors_];
        if (helper == 0) {
            helper = sink_.newHelper();
            std::vector<int> unlessAllHold{helper};
            for (const int factor : factors_) {
                clause({-helper, factor});
                unlessAllHold.push_back(-factor);
            }
            clause(unlessAllHold);
        }
        return helper;
    }

    void clause(const std::vector<int>& literals) {
        clause_.literals = literals;
        clause_.coefficients.resize(literals.size(), one_);
        sink_.constraint(clause_, Relation::AtLeast, one_);
    }

    void add(const Problem::Constraint& constraint) {
        gather(constraint.left);
        problem_.numbers_.assign(bound_, constraint.bound);
        bound_ -= left_.constant;
        Comparison comparison = constraint.comparison;
        if (comparison == Comparison::Above) comparison = Comparison::AtLeast, ++bound_;
        if (comparison == Comparison::Below) comparison = Comparison::AtMost, --bound_;
        if (constraint.weight != Problem::hard)
            addSoft(comparison, problem_.numbers_.value(constraint.weight));
        else if (comparison == Comparison::Unequal)
            split(bound_ - 1, bound_ + 1);
        else if (comparison == Comparison::Equal)
            sink_.constraint(left_.sum, Relation::Equal, bound_);
        else if (comparison == Comparison::AtMost)
            sink_.constraint(left_.sum, Relation::AtMost, bound_);
        else
            sink_.constraint(left_.sum, Relation::AtLeast, bound_);
    }

    void addSoft(Comparison comparison, mpz_class weight) {
        const LinearSum& left = left_.sum;
        if (left.literals.size() <= 1) {
            const int failsWhenFalse = !holds(comparison, -sgn(bound_));
            costs_.constant += failsWhenFalse * weight;
            if (left.literals.empty()) return;
            const int failsWhenTrue = !holds(comparison, cmp(left.coefficients[0], bound_));
            costs_.add(left.literals[0], (failsWhenTrue - failsWhenFalse) * weight);
            return;
        }
        if (comparison == Comparison::Unequal) {
            costs_.constant += weight;
            weight = -weight;
        }
        if (comparison != Comparison::AtMost) costs_.add(-split(bound_ - 1, bound_), weight);
        if (comparison != Comparison::AtLeast) costs_.add(split(bound_, bound_ + 1), weight);
    }

    // A helper that forces `left <= low` when false and `left >= high` when true.
    int split(const mpz_class& low, const mpz_class& high) {
        const int helper = sink_.newHelper();
        mpz_class least, most;
        for (const mpz_class& coefficient : left_.sum.coefficients)
            (coefficient < 0 ? least : most) += coefficient;
        if (least < high) emitWith(-helper, high - least, Relation::AtLeast, high);
        if (most > low) emitWith(helper, low - most, Relation::AtMost, low);
        return helper;
    }

    void emitWith(int literal, mpz_class coefficient, Relation relation, const mpz_class& bound) {
        LinearSum& left = left_.sum;
        left.literals.push_back(literal);
        left.coefficients.push_back(std::move(coefficient));
        sink_.constraint(left, relation, bound);
        left.literals.pop_back();
        left.coefficients.pop_back();
    }

    const Problem& problem_;
    LinearSink& sink_;
    SumBuilder left_;
    SumBuilder costs_;
    mpz_class bound_;
    const mpz_class one_ = 1;
    LinearSum clause_;
    std::vector<int> factors_;
    std::map<std::vector<int>, int> products_;
};

void linearise(const Problem& problem, LinearSink& sink) { Lineariser(problem, sink).run(); }

}  // namespace optbase
