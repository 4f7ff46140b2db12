#include "json.h"

#include <cstdio>
#include <initializer_list>
#include <list>
#include <string>

#include "output.h"
#include "statistics.h"

namespace optbase {

bool printsJson = false;

namespace {

std::list<std::string> lists[2];

void print(std::initializer_list<std::string_view> parts) {
    for (std::string_view part : parts) printLines(part);
}

// As optbase.Result has them.
std::string_view statusName(std::string_view line, bool hasValue) {
    if (line == "s SATISFIABLE\n") return hasValue ? "FEASIBLE" : "SAT";
    if (line == "s UNSATISFIABLE\n") return "UNSAT";
    if (line == "s OPTIMUM FOUND\n") return "OPTIMUM";
    return line.substr(2, line.size() - 3);
}

// The bytes of the character that the text starts with, or 0 if they are not UTF-8.
size_t characterLength(std::string_view text) {
    const unsigned char lead = text[0];
    if (lead < 0x80) return 1;
    const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
    unsigned code = lead & (0xFF >> (length + 1));
    for (unsigned char byte : text.substr(1, length - 1)) {
        if (byte >> 6 != 2) return 0;
        code = code << 6 | (byte & 0x3F);
    }
    const bool isOverlong = length > 2 && code < (length == 3 ? 0x800u : 0x10000u);
    return isOverlong || code >> 11 == 0xD800 >> 11 || code > 0x10FFFF ? 0 : length;
}

// A message may hold a file's name, which may hold any bytes.
void printEscaped(std::string_view text) {
    while (!text.empty()) {
        const size_t length = characterLength(text);
        const unsigned char byte = text[0];
        char escape[8];
        snprintf(escape, sizeof escape, "\\u%04x", length ? byte : 0xFFFD);
        if (byte == '"' || byte == '\\') printLines("\\");
        printLines(length && byte >= ' ' ? text.substr(0, length) : escape);
        text.remove_prefix(length ? length : 1);
    }
}

}  // namespace

void addItem(JsonList list, std::string_view members) {
    constexpr size_t blockSize = 1 << 20;  // so that growth never copies all of a long list
    std::list<std::string>& blocks = lists[static_cast<int>(list)];
    std::string item = (blocks.empty() ? "\n  {" : ",\n  {") + std::string(members) + "}";
    if (blocks.empty() || blocks.back().size() > blockSize) blocks.push_back(std::move(item));
    else blocks.back() += item;
}

void printDocument(std::string_view statusLine, bool hasValue, std::string_view solution,
                   std::string_view findings, std::string_view account, bool withStatistics,
                   std::string_view error) {
    print({"{\"status\": \"", statusName(statusLine, hasValue), "\",\n ",
           solution.empty() ? "\"objective\": null, \"model\": null" : solution, ",\n ",
           findings.empty() ? "\"bound\": null" : findings});
    if (!account.empty()) print({",\n ", account});
    for (const auto& [name, list] :
         {std::pair{"history", JsonList::history}, {"solutions", JsonList::solutions}}) {
        const std::list<std::string>& blocks = lists[static_cast<int>(list)];
        if (blocks.empty()) continue;
        print({",\n \"", name, "\": ["});
        for (const std::string& block : blocks) printLines(block);
        printLines("]");
    }
    if (withStatistics) {
        printLines(",\n \"statistics\": {");
        printStatistics("\"%s\": %s", ", ");
        printLines("}");
    }
    if (!error.empty()) {
        printLines(",\n \"error\": \"");
        printEscaped(error);
        printLines("\"");
    }
    printLines("}\n");
}

}  // namespace optbase
