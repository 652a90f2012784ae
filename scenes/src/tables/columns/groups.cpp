#include "tables/columns/groups.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "tables/bad_line.hpp"

namespace pluck::tables {
namespace {

// Where a stem has several words, the role that comes first in the enumeration gives way.
VectorRole role_of_word(std::string_view word) {
    using enum VectorRole;
    if (is_among(word, {"pos", "position", "point", "pt", "loc", "location", "translation", "trans",
                        "coord"}))
        return position;
    if (is_among(word, {"origin", "org", "orig", "start", "from", "source", "src"})) return start;
    if (is_among(word, {"end", "stop", "to"})) return end;
    if (is_among(word, {"direction", "dir"})) return direction;
    if (is_among(word, {"quaternion", "quat", "orientation", "orient", "ori", "rotation", "rot",
                        "euler", "rpy", "angle", "angles", "attitude"}))
        return rotation;
    if (is_among(word, {"rotvec", "rv", "rvec"})) return rotation_vector;
    if (word == "axis") return axis;
    return is_among(word, {"normal", "scale", "size", "linear", "angular", "error", "std", "sigma"})
               ? other
               : unknown;
}

VectorRole role_of_letter(std::string_view word) {
    using enum VectorRole;
    if (is_among(word, {"p", "t"})) return position;
    if (is_among(word, {"q", "r"})) return rotation;
    if (is_among(word, {"n", "v"})) return other;
    return word == "o" ? start : word == "d" ? direction : unknown;
}

VectorRole role_of_stem(const std::vector<std::string>& stem) {
    using enum VectorRole;
    if (stem.empty()) return bare;
    VectorRole role = bare;
    for (const std::string& word : stem) {
        if (role_of_word(word) != unknown) role = std::max(role, role_of_word(word));
    }
    if (role == rotation && is_among(stem.back(), {"vector", "vec"})) return rotation_vector;
    // A letter says less than a word, unless it is the q of "end_effector_qx".
    if (stem.back() == "q") return rotation;
    if (role != bare) return role;
    // "ee_px" has its letter last, and EuRoC's "p_RS_R_x" first.
    const VectorRole first = role_of_letter(stem.front()), last = role_of_letter(stem.back());
    return last == unknown || (stem.size() > 2 && first != unknown) ? first : last;
}

struct Component {
    std::vector<std::string> stem;
    std::size_t index;
};

std::optional<Component> component_of(const ColumnName& name) {
    constexpr std::string_view letters = "xyzw";
    if (name.is({"east", "easting"})) return {{{"survey"}, 0}};
    if (name.is({"north", "northing"})) return {{{"survey"}, 1}};
    if (name.is({"up", "height", "elevation", "altitude"})) return {{{"survey"}, 2}};
    // A w may also stand for the world's frame, so it counts only where there is no other letter.
    for (const std::size_t count : {3, 4}) {
        for (std::size_t i = name.words.size(); i-- > 0;) {
            const std::string& word = name.words[i];
            const std::size_t index = letters.find(word.back());
            const std::string rest = word.substr(0, word.size() - 1);
            if (index >= count || (rest.size() > 1 && role_of_word(rest) == VectorRole::unknown))
                continue;
            Component component{name.words, index};
            component.stem[i] = rest;
            std::erase(component.stem, "");
            return component;
        }
    }
    return std::nullopt;
}

}  // namespace

bool VectorColumns::may_be_place() const {
    using enum VectorRole;
    return role == bare || role == position || role == start || role == end || role == unknown;
}

bool VectorColumns::is_plain_position() const {
    // A leading p is followed by frames, as in EuRoC's "p_RS_R_x".
    return role == VectorRole::bare || stem.front() == "p" ||
           std::ranges::all_of(stem, [](const std::string& word) {
               return role_of_word(word) == VectorRole::position ||
                      is_among(word, {"t", "field", "pose", "transform"});
           });
}

bool is_component(const ColumnName& name) {
    return component_of(name).has_value();
}

std::vector<VectorColumns> find_vectors(Names names) {
    std::map<std::vector<std::string>, VectorColumns> by_stem;
    for (std::size_t field = 0; field < names.size(); ++field) {
        const std::optional<Component> component = component_of(names[field]);
        if (!component || (is_bookkeeping(names[field], field) && !names_load(names[field])))
            continue;
        VectorColumns& vector = by_stem[component->stem];
        std::size_t& slot = vector.fields[component->index];
        (slot == no_field ? slot : vector.repeat) = field;
    }
    std::vector<VectorColumns> vectors;
    for (auto& [stem, vector] : by_stem) {
        if (std::max({vector.fields[0], vector.fields[1], vector.fields[2]}) == no_field) continue;
        vector.stem = stem;
        vector.role = role_of_stem(stem);
        vectors.push_back(std::move(vector));
    }
    // With nothing else to say where, "force_sensor_x" is the place of a sensor and not its
    // reading.
    const auto is_load = [&](const VectorColumns& v) {
        return is_bookkeeping(names[v.fields[0]], v.fields[0]);
    };
    const auto is_place = [&](const VectorColumns& v) { return v.may_be_place() && !is_load(v); };
    if (std::ranges::any_of(vectors, is_place)) std::erase_if(vectors, is_load);
    std::ranges::sort(vectors, {}, [](const VectorColumns& v) { return v.fields[0]; });
    return vectors;
}

std::optional<MatrixColumns> find_matrix(Names names) {
    std::map<std::vector<std::string>, std::map<std::string, std::size_t>> by_stem;
    for (std::size_t field = 0; field < names.size(); ++field) {
        std::vector<std::string> stem = names[field].words;
        std::string digits;
        for (; digits.size() < 2 && !stem.empty() && stem.back()[0] >= '0' && stem.back()[0] <= '9';
             stem.pop_back()) {
            digits.insert(0, stem.back());
        }
        if (digits.size() == 2 && !is_bookkeeping(names[field], field))
            by_stem[stem].emplace(digits, field);
    }
    std::optional<MatrixColumns> found;
    for (const auto& [stem, entries] : by_stem) {
        const char base = entries.contains("00") ? '0' : '1';
        MatrixColumns matrix{};
        bool whole = true;
        for (int row = 0; row < 4; ++row) {
            for (int column = 0; column < 4; ++column) {
                const auto entry =
                    entries.find({static_cast<char>(base + row), static_cast<char>(base + column)});
                matrix[row][column] = entry == entries.end() ? no_field : entry->second;
                whole &= entry != entries.end() || row == 3 || column == 3;
            }
        }
        if (whole && found) throw BadLine(std::string("has two matrices; ") + columns_advice);
        if (whole) found = matrix;
    }
    return found;
}

}  // namespace pluck::tables
