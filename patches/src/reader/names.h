// The names of a problem's variables, numbered from 1.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace optbase {

// The names that statements use, then those that only the header declares.
class Names {
public:
    int add(std::string_view name);

    // A header declares x1 to xN if every name in use is among these. The unused ones are made on
    // demand, so that a count alone takes no memory.
    void declare(int count);

    int used() const { return int(ends_.size()) - 1; }
    int count() const { return used() + unused_; }
    std::string name(int variable) const;

    // Valid until the next add().
    std::string_view usedName(int variable) const {
        return {letters_.data() + ends_[variable - 1], ends_[variable] - ends_[variable - 1]};
    }

private:
    std::string letters_;
    std::vector<std::size_t> ends_{0};
    int unused_ = 0;
    std::vector<int> unusedBelow_;  // For each index in use, in order: the unused ones below it.
};

// Finds a name's variable while a file is read.
class NameIndex {
public:
    // A table for the names x1, x2, ... grows to at most about `textBytes` bytes.
    NameIndex(Names& names, std::size_t textBytes)
        : names_(names), tableLimit_(textBytes / sizeof(int)) {}

    // Adds the name if it is new.
    int variable(std::string_view name);

private:
    struct Slot {
        unsigned hash = 0;
        int variable = 0;
    };

    int hashedVariable(std::string_view name);
    void grow();

    Names& names_;
    std::size_t tableLimit_;
    std::vector<int> byIndex_;
    std::vector<Slot> slots_;
    std::size_t hashed_ = 0;
};

}  // namespace optbase
