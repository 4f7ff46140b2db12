// The one error of the reader, and the limits past which input is refused (docs/formats.md).
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace optbase {

constexpr std::size_t maxDigits = 100'000;
constexpr std::size_t maxNameBytes = 10'000;
constexpr int maxVariables = 50'000'000;
constexpr std::uint64_t maxTextGiB = 8;

// what() is `file:line:column: cause`.
struct InputError : std::runtime_error {
    explicit InputError(const std::string& message, bool unsupported = false)
        : std::runtime_error(message), unsupported(unsupported) {}

    bool unsupported;  // The input may be valid, but passes a limit or is not handled.
};

// `file:line:column` of a byte of `text`. Columns count characters, from 1.
std::string place(const std::string& source, std::string_view text, std::size_t offset);

// UTF-8 text as a message shows it: in quotes, and cut short if long.
std::string quote(std::string_view text);

// Throws if a text of this many bytes passes the limit.
void checkTextSize(std::uint64_t bytes, const std::string& source);

}  // namespace optbase
