// The tokens of OPB and WBO. Mirrors python/optbase/opb/scanner.py, message for message.
#pragma once

#include <string>
#include <string_view>

#include "input_error.h"
#include "problem.h"

namespace optbase {

enum class Kind {
    Number, Name, Label, Plus, Minus, Tilde, Star, Relation, Semicolon, Open, Close, End
};

// Like `a` or `x12`: plainly a variable, not a word or a part of a longer name.
bool isLetterAndIndex(std::string_view name);

// One token at a time. The zero byte that ends a std::string stops every look ahead.
class Scanner {
public:
    Scanner(const std::string& text, std::string source)
        : text(text), start(text.data()), end(start), previousEnd(start),
          source_(std::move(source)) {}

    void advance();
    bool spaced() const { return start > previousEnd; }

    std::string placeOf(const char* at) const { return place(source_, text, at - text.data()); }
    InputError error(const char* at, const std::string& cause, bool unsupported = false) const;
    InputError expected(const std::string& what) const;

    const std::string_view text;
    Kind kind = Kind::End;
    std::string_view word;                      // A number's digits, a name, a label without ":".
    Comparison comparison = Comparison::Equal;  // Of a relation.
    const char* start;
    const char* end;
    const char* previousEnd;
    std::size_t line = 1;
    bool startsLine = true;

private:
    const char* skipSpace(const char* at);
    void take(Kind taken, std::size_t length);
    void takeRelation(Comparison taken, std::size_t length);
    void takeNumber();
    void takeName();
    void takeOther();
    const char* nameEnd(const char* name) const;
    InputError notInteger() const;
    InputError stray() const;

    std::string source_;
};

}  // namespace optbase
