#include "names.h"

#include <algorithm>

#include "characters.h"

namespace optbase {
namespace {

// 12 for `x12`; zero for a name of another form.
int standardIndex(std::string_view name) {
    if (name.size() < 2 || name.size() > 10 || name[0] != 'x' || name[1] == '0') return 0;
    int index = 0;
    for (const char c : name.substr(1)) {
        if (!isDigit(c)) return 0;
        index = 10 * index + (c - '0');
    }
    return index;
}

}  // namespace

int Names::add(std::string_view name) {
    letters_ += name;
    ends_.push_back(letters_.size());
    return used();
}

void Names::declare(int count) {
    if (count <= used()) return;
    std::vector<int> indices(used());
    for (int variable = 1; variable <= used(); ++variable) {
        const int index = indices[variable - 1] = standardIndex(usedName(variable));
        if (index == 0 || index > count) return;
    }
    std::sort(indices.begin(), indices.end());
    for (int rank = 1; rank <= used(); ++rank) indices[rank - 1] -= rank;
    unusedBelow_ = std::move(indices);
    unused_ = count - used();
}

std::string Names::name(int variable) const {
    if (variable <= used()) return std::string(usedName(variable));
    const int rank = variable - used();
    const auto usedBelow =
        std::lower_bound(unusedBelow_.begin(), unusedBelow_.end(), rank) - unusedBelow_.begin();
    return "x" + std::to_string(rank + usedBelow);
}

int NameIndex::variable(std::string_view name) {
    const std::size_t index = standardIndex(name);
    if (index == 0 || index > tableLimit_) return hashedVariable(name);
    if (index >= byIndex_.size()) byIndex_.resize(index + 1);
    if (byIndex_[index] == 0) byIndex_[index] = names_.add(name);
    return byIndex_[index];
}

// Open addressing, at most half full.
int NameIndex::hashedVariable(std::string_view name) {
    if (2 * hashed_ >= slots_.size()) grow();
    const unsigned hash = unsigned(std::hash<std::string_view>()(name));
    for (std::size_t at = hash;; ++at) {
        Slot& slot = slots_[at & (slots_.size() - 1)];
        if (slot.variable == 0) {
            slot = {hash, names_.add(name)};
            ++hashed_;
            return slot.variable;
        }
        if (slot.hash == hash && names_.usedName(slot.variable) == name) return slot.variable;
    }
}

void NameIndex::grow() {
    std::vector<Slot> larger(std::max<std::size_t>(16, 2 * slots_.size()));
    const std::size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_) {
        if (slot.variable == 0) continue;
        std::size_t at = slot.hash & mask;
        while (larger[at].variable != 0) at = (at + 1) & mask;
        larger[at] = slot;
    }
    slots_ = std::move(larger);
}

}  // namespace optbase
