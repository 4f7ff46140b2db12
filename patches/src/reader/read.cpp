#include "read.h"

#include <climits>

#include "characters.h"
#include "preamble.h"
#include "scanner.h"
#include "text.h"

namespace optbase {
namespace {

enum class Keyword { None, Minimise, Maximise, Soft };

Keyword keywordOf(const Scanner& scanner) {
    if (scanner.kind != Kind::Label) return Keyword::None;
    const auto is = [&](std::string_view word) { return equalsInAnyCase(scanner.word, word); };
    if (is("min") || is("minimize") || is("minimise")) return Keyword::Minimise;
    if (is("max") || is("maximize") || is("maximise")) return Keyword::Maximise;
    return is("soft") ? Keyword::Soft : Keyword::None;
}

}  // namespace

class Parser {
public:
    explicit Parser(Scanner& scanner)
        : scanner_(scanner), index_(problem_.names_, scanner.text.size()) {}

    Problem parse() {
        scanner_.advance();
        if (at(Kind::End) && !isOneOf('*', scanner_.text))
            throw scanner_.error(scanner_.text.data(), "the file is empty");
        header_ = readHeader(scanner_);
        while (!at(Kind::End)) {
            if (accept(Kind::Semicolon)) continue;
            if (const Keyword keyword = keywordOf(scanner_); keyword != Keyword::None)
                goal(keyword);
            else
                constraint();
        }
        problem_.names_.declare(header_.variables);
        if (lacksConstraints())
            problem_.warning_ = scanner_.placeOf(scanner_.previousEnd) +
                                ": warning: the file ends after " +
                                std::to_string(problem_.constraints_.size()) + " of the " +
                                std::to_string(header_.constraints) +
                                " constraints that its header declares";
        return std::move(problem_);
    }

private:
    enum class Ending { None, Semicolon, LineEnd };

    bool at(Kind kind) const { return scanner_.kind == kind; }
    bool atSign() const { return at(Kind::Plus) || at(Kind::Minus); }
    bool atLiteral() const { return at(Kind::Name) || at(Kind::Tilde); }
    bool endsLine() const { return scanner_.startsLine || at(Kind::End); }
    bool lacksConstraints() const { return problem_.constraints_.size() < header_.constraints; }

    bool accept(Kind kind) {
        if (!at(kind)) return false;
        scanner_.advance();
        return true;
    }

    void goal(Keyword keyword) {
        if (problem_.hasObjective())
            throw scanner_.error(scanner_.start,
                                 R"(a second objective: a file has one "min:", "max:" or "soft:")",
                                 true);
        scanner_.advance();
        if (keyword == Keyword::Soft) {
            problem_.soft_ = true;
            if (accept(Kind::Semicolon)) return;
            problem_.topCost_ = cost(R"(a top cost or ";")");
            if (!endsLine() && !accept(Kind::Semicolon))
                throw scanner_.expected(R"(";" after the top cost)");
            return;
        }
        problem_.maximises_ = keyword == Keyword::Maximise;
        problem_.objective_ = sum(false);
        if (at(Kind::Relation))
            throw scanner_.error(
                scanner_.start,
                R"(the objective runs into a constraint: end the objective with ";")");
        if (!accept(Kind::Semicolon)) throw scanner_.expected(R"(";" after the objective)");
    }

    Number number(bool negative) {
        const Number value = problem_.numbers_.parse(scanner_.word, negative);
        scanner_.advance();
        return value;
    }

    Number cost(const char* what) {
        accept(Kind::Plus);
        if (!at(Kind::Number)) throw scanner_.expected(what);
        return number(false);
    }

    void constraint() {
        Problem::Constraint read;
        const char* start = scanner_.start;
        read.line = scanner_.line;
        const bool labelled = accept(Kind::Label);
        read.weight = weight();
        if (!labelled && keywordOf(scanner_) == Keyword::None) accept(Kind::Label);
        if (at(Kind::Relation) && scanner_.start == start && lastEnding_ == Ending::LineEnd)
            throw scanner_.error(start,
                                 quote(scanner_.word) +
                                     R"( may continue the line above: end that line with ";")");
        read.left = sum(true);
        if (!at(Kind::Relation)) throw scanner_.expected(R"(a term or a relation such as ">=")");
        read.comparison = scanner_.comparison;
        const std::string_view word = scanner_.word;
        scanner_.advance();
        const bool negative = accept(Kind::Minus);
        if (!negative) accept(Kind::Plus);
        if (!at(Kind::Number)) throw scanner_.expected("an integer after " + quote(word));
        read.bound = number(negative);
        problem_.constraints_.push_back(read);
        lastEnding_ = ending();
    }

    Ending ending() {
        if (accept(Kind::Semicolon)) return Ending::Semicolon;
        if (!endsLine()) throw scanner_.expected(R"(";" after the right-hand side)");
        if (!scanner_.startsLine && (lastEnding_ == Ending::Semicolon || lacksConstraints()))
            throw scanner_.error(scanner_.previousEnd,
                                 R"(the file seems truncated: if it is whole, end it with ";")");
        return Ending::LineEnd;
    }

    Number weight() {
        if (!at(Kind::Open)) return Problem::hard;
        if (!problem_.soft_)
            throw scanner_.error(scanner_.start,
                                 R"(a soft constraint needs a "soft:" line before it)");
        scanner_.advance();
        const Number value = cost("a weight of 0 or more");
        if (!accept(Kind::Close)) throw scanner_.expected(R"("]" after the weight)");
        return value;
    }

    Problem::Sum sum(bool inConstraint) {
        const std::vector<int>& terms = problem_.terms_;
        const std::size_t begin = terms.size();
        const std::string_view firstWord = scanner_.word;
        bool mayBeProse = inConstraint && at(Kind::Name);
        bool needsSign = false;
        while (atSign() || at(Kind::Number) || atLiteral()) {
            if (needsSign && !atSign())
                throw scanner_.expected(R"("+" or "-" before the next term)");
            needsSign = !term();
            if (mayBeProse && scanner_.startsLine) {
                if (terms[begin] >= Problem::firstProduct ||
                    (terms.size() == begin + 1 && !isLetterAndIndex(firstWord)))
                    throw scanner_.error(firstWord.data(),
                                         quote(firstWord) + " may start text or a term: " +
                                             R"(put "*" before a comment, or "+1" before a term)");
                mayBeProse = false;
            }
        }
        return {begin, terms.size()};
    }

    // Stores a term, and tells whether its coefficient was written out.
    bool term() {
        char signs[2];
        std::size_t signCount = 0;
        bool negative = false;
        for (; atSign() && signCount < sizeof signs; scanner_.advance()) {
            negative ^= at(Kind::Minus);
            signs[signCount++] = at(Kind::Minus) ? '-' : '+';
        }
        const bool written = at(Kind::Number);
        const std::string_view digits = written ? scanner_.word : "";
        problem_.coefficients_.push_back(written ? number(negative) : negative ? -1 : 1);
        const bool spacedStars = written && at(Kind::Star) && scanner_.spaced();
        if (written) accept(Kind::Star);
        if (!atLiteral())
            throw scanner_.expected("a variable after " +
                                    quote(std::string(signs, signCount).append(digits)));
        problem_.terms_.push_back(literalOrProduct(written, spacedStars));
        return written;
    }

    int literalOrProduct(bool written, bool spacedStars) {
        const std::string_view firstWord = scanner_.word;
        const int first = literal();
        if (!productGoesOn(written, spacedStars)) return first;
        if (!written && (equalsInAnyCase(firstWord, "nan") || equalsInAnyCase(firstWord, "inf")))
            throw scanner_.error(firstWord.data(), quote(firstWord) + " is not an integer");
        problem_.factors_.push_back(first);
        do problem_.factors_.push_back(literal());
        while (productGoesOn(written, spacedStars));
        const std::size_t product = problem_.productEnds_.size() - 1;
        if (product > INT_MAX - Problem::firstProduct) throw std::bad_alloc();
        problem_.productEnds_.push_back(problem_.factors_.size());
        return Problem::firstProduct + int(product);
    }

    bool productGoesOn(bool written, bool spacedStars) {
        if (!at(Kind::Star)) return atLiteral() && (written || !scanner_.startsLine);
        if (!spacedStars && (scanner_.spaced() || *scanner_.end == ' '))
            throw scanner_.error(scanner_.start, R"("*" is ambiguous here: write a product as )"
                                                 "x*y, and a comment on its own line");
        scanner_.advance();
        return true;
    }

    int literal() {
        const bool negated = accept(Kind::Tilde);
        if (!at(Kind::Name))
            throw scanner_.expected(negated ? R"(a variable after "~")"
                                            : R"(a variable after "*")");
        const int variable = index_.variable(scanner_.word);
        if (variable > maxVariables) throw tooManyVariables(scanner_, scanner_.start);
        scanner_.advance();
        return negated ? -variable : variable;
    }

    Scanner& scanner_;
    Problem problem_;
    NameIndex index_;
    Header header_;
    Ending lastEnding_ = Ending::None;
};

Problem readProblem(const char* path) {
    const std::string text = readText(path);
    Scanner scanner(text, sourceName(path));
    try {
        return Parser(scanner).parse();
    } catch (const InputError& error) {
        throw otherFormat(scanner).value_or(error);
    }
}

}  // namespace optbase
