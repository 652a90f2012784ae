#include "tables/wording.hpp"

#include <algorithm>
#include <string>

#include "tables/columns/groups.hpp"
#include "tables/fields.hpp"

namespace pluck::tables {
namespace {

bool has_any_digit(std::string_view text) {
    return text.find_first_of("0123456789") != text.npos;
}

bool is_all_lower_case(std::string_view word) {
    return std::ranges::all_of(word, [](char c) { return c >= 'a' && c <= 'z'; });
}

std::string without_punctuation(std::string_view text) {
    std::string plain(text);
    std::ranges::replace_if(
        plain, [](char c) { return std::string_view("()[]{},;:=").find(c) != std::string::npos; },
        ' ');
    return plain;
}

bool is_familiar(const ColumnName& name) {
    const bool is_numbered = name.words.size() == 2 && has_any_digit(name.words[1]);
    return is_numbered || (is_component(name) && !name.has({"by", "my"})) ||
           name.has({"time", "timestamp", "id", "index", "roll", "pitch", "yaw"});
}

bool has_function_word(const ColumnName& name) {
    return (name.words.size() == 1 || name.text.find(' ') != std::string::npos) &&
           name.has(
               {"the", "of", "from", "for", "by", "my", "with", "and", "is", "are", "on", "at"});
}

bool is_in_sentence_case(Names names) {
    const std::string_view first = names.front().text;
    return first.size() > 2 && first[0] >= 'A' && first[0] <= 'Z' &&
           is_all_lower_case(first.substr(1)) &&
           std::ranges::all_of(names.subspan(1),
                               [](const ColumnName& name) { return is_all_lower_case(name.text); });
}

/// "90", and also "90 deg", "90°", "[0, 0, 1]" and Python's "np.float64(1.57)".
bool holds_number(std::string_view field) {
    for (const std::string_view call : {"np.", "numpy.", "array(", "tensor("}) {
        if (field.starts_with(call)) field.remove_prefix(std::min(field.find('('), field.size()));
    }
    field.remove_prefix(std::min(field.find_first_not_of("([{ "), field.size()));
    field = field.substr(0, field.find_first_of(" ,;)]}"));
    for (const std::string_view unit : {"deg", "rad", "°", "mm", "m"}) {
        if (field.ends_with(unit)) field.remove_suffix(unit.size());
    }
    return to_number(field).has_value();
}

bool holds_list(std::string_view field) {
    const std::string plain = without_punctuation(field);
    Fields items;
    split(plain, ' ', items);
    return std::ranges::count_if(items, holds_number) >= 3;
}

}  // namespace

std::size_t familiar_count(Names names) {
    return std::ranges::count_if(names, is_familiar);
}

bool reads_as_prose(Names names, char separator, bool stands_apart) {
    if (names.empty() || familiar_count(names) >= 2) return false;
    if (std::ranges::any_of(names, has_function_word)) return true;
    if (separator == ' ') return stands_apart || is_in_sentence_case(names);
    return std::ranges::any_of(
        names, [](const ColumnName& name) { return name.text.find(": ") != std::string::npos; });
}

bool names_groups(std::string_view line) {
    const ColumnName words(without_punctuation(line));
    return names_rotation(words) ||
           words.has({"pos", "position", "positions", "translation", "xyz", "wxyz", "xyzw", "quats",
                      "quaternions", "start", "starts", "end", "ends", "target", "origin",
                      "origins", "dir", "direction", "directions"});
}

bool say_nothing(Names names) {
    return std::ranges::none_of(names, [](const ColumnName& name) {
        return is_component(name) || is_bookkeeping(name, 0) || names_rotation(name) ||
               name.has({"lat", "latitude", "lon", "longitude", "range", "radius"});
    });
}

bool holds_value(const ColumnName& column, std::string_view field) {
    // One number under this name only counts the poses.
    if (column.is({"pose"})) return holds_list(field);
    if (holds_number(field)) return true;
    return names_rotation(column) &&
           (has_any_digit(field) || ColumnName(without_punctuation(field)).has({"pi", "π"}));
}

}  // namespace pluck::tables
