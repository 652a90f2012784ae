#include "tables/columns/row_format.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "tables/bad_line.hpp"
#include "text/words.hpp"

namespace pluck::tables {

const VectorColumns* Selector::vector(std::initializer_list<VectorRole> roles) const {
    for (const VectorRole role : roles) {
        const VectorColumns* found = nullptr;
        for (const VectorColumns& candidate : vectors_) {
            if (candidate.role != role) continue;
            if (found) fail_on_two(found->fields[0], candidate.fields[0]);
            found = &candidate;
        }
        if (found) return found;
    }
    return nullptr;
}

std::size_t Selector::field(bool (*matches)(const ColumnName&, Vocabulary),
                            Vocabulary words) const {
    std::size_t found = no_field;
    for (std::size_t i = 0; i < names_.size(); ++i) {
        if (!matches(names_[i], words) || is_bookkeeping(names_[i], i)) continue;
        if (found != no_field) fail_on_two(found, i);
        found = i;
    }
    return found;
}

void Selector::take(const VectorColumns& vector, std::size_t components) {
    if (vector.repeat != no_field) {
        const auto is_same = [&](std::size_t i) {
            return i != no_field && names_[i].words == names_[vector.repeat].words;
        };
        const auto same = std::ranges::find_if(vector.fields, is_same);
        fail_on_two(same == vector.fields.end() ? vector.fields[0] : *same, vector.repeat);
    }
    for (std::size_t i = 0; i < components; ++i) take(vector.fields[i]);
}

std::vector<std::size_t> Selector::rest() const {
    std::vector<std::size_t> fields;
    for (std::size_t i = 0; i < names_.size(); ++i) {
        if (std::ranges::count(selection.fields, i) == 0 && !is_bookkeeping(names_[i], i))
            fields.push_back(i);
    }
    return fields;
}

void Selector::fail_lacking(std::string_view columns) const {
    std::vector<std::size_t> unknown = rest();
    const auto is_plain = [&](std::size_t i) { return names_[i].is({"x", "y", "z"}); };
    std::erase_if(unknown, is_plain);
    throw BadLine(fmt::format(
        "lacks some of the columns {}{}; {}", columns,
        unknown.empty() ? "" : ", and nothing can be made of " + quoted_names(names_, unknown),
        columns_advice));
}

void Selector::fail_on_two(std::size_t first, std::size_t second) const {
    throw BadLine(fmt::format("has two columns for {}: the other is {}; {}",
                              text::excerpt(names_[first].text), text::excerpt(names_[second].text),
                              columns_advice));
}

std::string quoted_names(Names names, std::span<const std::size_t> fields) {
    constexpr std::size_t most_shown = 6;
    std::string list;
    for (const std::size_t i : fields.first(std::min(fields.size(), most_shown))) {
        if (!list.empty()) list += ", ";
        list +=
            names[i].text.empty() ? fmt::format("number {}", i + 1) : text::excerpt(names[i].text);
    }
    return fields.size() > most_shown ? list + " and others" : list;
}

}  // namespace pluck::tables
