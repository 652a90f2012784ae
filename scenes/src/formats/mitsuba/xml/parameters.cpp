#include "formats/mitsuba/xml/parameters.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <pluck/error.hpp>

#include "text/words.hpp"

namespace pluck::mitsuba {
namespace {

std::string_view leading_name(std::string_view text) {
    constexpr std::size_t longest = 100;
    text = text.substr(0, longest);
    return {text.begin(), std::ranges::find_if_not(text, [](char c) {
                return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                       c == '_';
            })};
}

}  // namespace

Parameters::Parameters(Inputs& inputs) : inputs_(inputs) {
    for (const auto& [name, value] : inputs.context.parameters) entries_[name].value = value;
}

void Parameters::add_default(const std::string& name, const std::string& value) {
    entries_.try_emplace(name, Entry{value}).first->second.is_mentioned = true;
}

std::string Parameters::substitute(std::string_view written, const Place& place) {
    std::string result;
    for (auto at = written.find('$'); at != written.npos; at = written.find('$')) {
        const bool is_escaped = at > 0 && written[at - 1] == '\\';
        result += written.substr(0, is_escaped ? at - 1 : at);
        written.remove_prefix(at + 1);
        const std::string_view word = is_escaped ? "" : leading_name(written);
        if (word.empty()) {
            result += '$';
            continue;
        }
        std::string_view name = word;
        while (!name.empty() && !entries_.contains(name)) name.remove_suffix(1);
        if (name.empty()) {
            place.fail(fmt::format("${0} has no <default>; give it with -D {0}=VALUE", word));
        }
        Entry& entry = entries_.find(name)->second;
        entry.is_mentioned = true;
        inputs_.expand(place, entry.value.size());
        result += entry.value;
        written.remove_prefix(name.size());
    }
    return result.append(written);
}

void Parameters::check_all_known(std::string_view file_name) const {
    constexpr std::size_t most_listed = 25;
    std::vector<std::string_view> known;
    for (const auto& [name, entry] : entries_) {
        if (entry.is_mentioned && known.size() < most_listed) known.push_back(name);
    }
    for (const auto& [name, entry] : entries_) {
        if (entry.is_mentioned) continue;
        throw InputError(fmt::format("{}: has no parameter {}; it has {}{}", file_name,
                                     text::excerpt(name), known.empty() ? "none" : "",
                                     fmt::join(known, ", ")));
    }
}

}  // namespace pluck::mitsuba
