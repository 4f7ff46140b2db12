#include "bases.h"

#include "answer.h"
#include "plugin.h"
#include "statistics.h"
#include "upstream.h"

namespace optbase {

// Sorting this many distinct inputs would take gigabytes; many equal ones collapse, hence no less.
constexpr int maxSorterInputs = 1 << 22;

static std::string asText(const vec<int>& base) {
    std::string radices;
    for (int i = 0; i < base.size(); i++) radices += std::to_string(base[i]) + " ";
    return radices;
}

void chooseBase(vec<Int>& coefficients, vec<int>& base) {
    std::string text;
    for (int i = 0; i < coefficients.size(); i++) text += toText(coefficients[i]) + " ";
    const std::string radices = searchBaseInPython(text);
    for (const char* rest = radices.c_str(); *rest;) base.push(toint(nextNumber(rest)));
}

const char* stockBaseAsText(const char* text) {
    static std::string radices;
    vec<Int> coefficients;
    while (*text) coefficients.push(nextNumber(text));
    vec<int> base;
    switchTimer(OPTBASE_BASE);
    stockBase(coefficients, base);
    switchTimer(OPTBASE_ENCODE);
    return (radices = asText(base)).c_str();
}

void sumBuilt(const char* form, const Linear& sum, const vec<int>* base) {
    bool isWeighted = false;
    for (int i = 0; i < sum.size; i++) isWeighted |= sum(i) > 1;
    if (!isWeighted) return;
    std::string text;
    for (int i = 0; base && i < sum.size; i++) text += toText(sum(i)) + " ";
    tellSumToPython(form, text, base ? asText(*base) : "");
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

}  // namespace optbase
