// Prints what the C++ reader makes of each file named, in the form of describe() in readers.py.

#include <cstdlib>
#include <iostream>

#include "reader/linearise.h"
#include "reader/read.h"

using namespace optbase;

namespace {

constexpr int namesShown = 2000;
constexpr unsigned modelPatterns[] = {0x00, 0xFF, 0x55, 0x6C, 0xB2};

struct Printer : LinearSink {
    explicit Printer(int used) : variables(used) {}

    int newHelper() override { return ++variables; }

    void objective(const LinearSum& sum, const mpz_class& offset) override {
        objectiveLine = "minimise" + written(sum) + " plus " + offset.get_str() + "\n";
    }

    void constraint(const LinearSum& sum, Relation relation, const mpz_class& bound) override {
        constexpr const char* symbols[] = {" >= ", " <= ", " = "};
        std::cout << "require" << written(sum) << symbols[int(relation)] << bound << "\n";
    }

    static std::string written(const LinearSum& sum) {
        if (sum.literals.size() != sum.coefficients.size()) std::abort();
        std::string text;
        for (std::size_t i = 0; i < sum.literals.size(); ++i)
            text += " " + sum.coefficients[i].get_str() + "*" + std::to_string(sum.literals[i]);
        return text;
    }

    int variables;
    std::string objectiveLine;
};

void describe(const Problem& problem) {
    std::cout << "variables " << problem.variableCount() << " used " << problem.usedVariableCount()
              << " objective " << problem.hasObjective() << " maximises " << problem.maximises()
              << "\nnames";
    for (int variable = 1; variable <= std::min(problem.variableCount(), namesShown); ++variable)
        std::cout << " " << problem.name(variable);
    std::cout << "\n" << problem.warning().value_or("no warning") << "\n";

    Printer printer(problem.usedVariableCount());
    linearise(problem, printer);
    std::cout << printer.objectiveLine;

    for (const unsigned pattern : modelPatterns) {
        std::vector<bool> model(problem.usedVariableCount());
        for (std::size_t i = 0; i < model.size(); ++i) model[i] = pattern >> i % 8 & 1;
        std::cout << problem.objectiveValue(model) << " "
                  << problem.violation(model).value_or("solution") << "\n";
    }
}

}  // namespace

int main(int argc, char** argv) {
    for (int i = 1; i < argc; ++i) {
        try {
            describe(readProblem(argv[i]));
        } catch (const InputError& error) {
            std::cout << (error.unsupported ? "unsupported " : "error ") << error.what() << "\n";
        }
        std::cout << '\0';
    }
}
