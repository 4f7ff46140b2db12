#include "row_text.h"

namespace optbase {
namespace {

std::string nextWord(const char*& text) {
    text += strspn(text, " \n");
    const char* start = text;
    text += strcspn(text, " \n");
    return std::string(start, text);
}

Int parseBound(const std::string& word, const Int& none) {
    return word == "-" ? none : toInt(mpz_class(word, 10));
}

std::string boundText(const Int& bound) {
    return bound == Int_MIN || bound == Int_MAX ? "-" : toText(bound);
}

}  // namespace

void parseNumbers(const char* text, vec<Int>& numbers) {
    for (std::string word = nextWord(text); !word.empty(); word = nextWord(text))
        numbers.push(toInt(mpz_class(word, 10)));
}

std::string rowText(const Linear& row) {
    std::string text = boundText(row.lo) + " " + boundText(row.hi);
    for (int i = 0; i < row.size; i++)
        text.append(" ")
            .append(toText(row(i)))
            .append(" ")
            .append(std::to_string(toDimacs(row[i])));
    return text + "\n";
}

Row::Row(const char* text) {
    lower = parseBound(nextWord(text), Int_MIN);
    upper = parseBound(nextWord(text), Int_MAX);
    vec<Int> numbers;
    parseNumbers(text, numbers);
    for (int i = 0; i + 1 < numbers.size(); i += 2) {
        coefficients.push(numbers[i]);
        literals.push(fromDimacs(toint(numbers[i + 1])));
    }
}

}  // namespace optbase
