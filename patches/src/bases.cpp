#include "bases.h"

#include "answer.h"
#include "option_values.h"
#include "options.h"
#include "statistics.h"

namespace optbase {
namespace {

// Sorting this many distinct inputs would take gigabytes; many equal ones collapse, hence no less.
constexpr int maxSorterInputs = 1 << 22;

Int largest(const vec<Int>& coefficients) {
    Int result = 0;
    for (int i = 0; i < coefficients.size(); i++)
        if (coefficients[i] > result) result = coefficients[i];
    return result;
}

void searchedBase(const vec<Int>& coefficients, vec<int>& base) {
    std::string text;
    for (int i = 0; i < coefficients.size(); i++) text += toText(coefficients[i]) + " ";
    const std::string radices = searchBaseInPython(text);
    if (radices.empty()) return;
    try {
        for (int radix : parseRadices(radices)) base.push(radix);
    } catch (const BadValue&) {
        fail("the Python plugin returned an invalid base: " + radices);
    }
}

void printBase(const Linear& row) {
    vec<Int> coefficients;
    for (int i = 0; i < row.size; i++) coefficients.push(row(i) < 0 ? -row(i) : row(i));
    vec<int> base;
    chooseBase(coefficients, base);
    reportf("base");
    for (int i = 0; i < base.size(); i++) reportf("%c%d", i ? ',' : ' ', base[i]);
    reportf("\n");
}

}  // namespace

void fixedBase(vec<Int>& coefficients, vec<int>& base) {
    enterPhase(OPTBASE_BASE);
    if (options.base == "stock") {
        stockBase(coefficients, base);
        countBase(false, true);
    } else if (options.base == "binary") {
        for (Int rest = largest(coefficients); rest > 1; rest >>= 1) base.push(2);
    } else {
        for (int radix : options.radices) base.push(radix);
    }
    enterPhase(OPTBASE_ENCODE);
}

void chooseBase(vec<Int>& coefficients, vec<int>& base) {
    if (!options.searchesInPython()) fixedBase(coefficients, base);
    else if (largest(coefficients) > 1) searchedBase(coefficients, base);
    enterPhase(OPTBASE_ENCODE);
}

bool sortersFit(vec<Int>& coefficients, vec<int>& base, bool optional) {
    vec<Int> quotients;
    coefficients.copyTo(quotients);
    Int inputs = 0;  // the carry, then the digits too
    for (int position = 0; position <= base.size(); position++) {
        const bool top = position == base.size();
        const Int radix = top ? 1 : base[position];
        for (int i = 0; i < quotients.size(); i++) {
            inputs += top ? quotients[i] : quotients[i] % radix;
            quotients[i] /= radix;
        }
        if (inputs > maxSorterInputs) {
            if (optional) return false;
            fail("the encoding is too large: a sorter would have " + toText(inputs) +
                     " inputs (the limit is " + std::to_string(maxSorterInputs) +
                     "); use --base=hashbb, or -cm for other encodings",
                 OPTBASE_TOO_LARGE);
        }
        inputs /= radix;
    }
    return true;
}

void printBases(Frontend& frontend) {
    if (frontend.goal->size > 0) printBase(*frontend.goal);
    std::vector<int> clauses;
    frontend.separateClauses(clauses, printBase);
}

}  // namespace optbase
