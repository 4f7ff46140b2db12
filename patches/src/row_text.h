// Numbers and rows as the text that plugin_api.h describes.
#ifndef OPTBASE_ROW_TEXT_H
#define OPTBASE_ROW_TEXT_H

#include <string>

#include "upstream.h"

namespace optbase {

void parseNumbers(const char* text, vec<Int>& numbers);

std::string rowText(const Linear& row);

struct Row {
    explicit Row(const char* text);

    vec<Lit> literals;
    vec<Int> coefficients;
    Int lower, upper;  // Int_MIN and Int_MAX where there is none
};

}  // namespace optbase

#endif
