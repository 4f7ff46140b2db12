// --json: standard output is one document, which is written as the run ends (docs/questions.md).
#ifndef OPTBASE_JSON_H
#define OPTBASE_JSON_H

#include <string_view>

namespace optbase {

// Then comments are dropped.
extern bool printsJson;

enum class JsonList { history, solutions };

// Appends the object with these members. Signals must be held.
void addItem(JsonList list, std::string_view members);

// `solution`, `findings` and `account` are members, or empty. Safe in a signal handler.
void printDocument(std::string_view statusLine, bool hasValue, std::string_view solution,
                   std::string_view findings, std::string_view account, bool withStatistics,
                   std::string_view error);

}  // namespace optbase

#endif
