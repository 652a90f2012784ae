#include "formats/json_scene/keys.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "text/words.hpp"

namespace pluck::json_scene {
namespace {

/// What other programs call the same things.
constexpr std::pair<std::string_view, std::string_view> synonyms[] = {
    {"position", "translate"},
    {"position", "eye"},
    {"location", "translate"},
    {"target", "look_at"},
    {"albedo", "base_color"},
    {"diffuse", "base_color"},
    {"colour", "base_color"},
    {"color", "intensity"},
    {"intensity", "color"},
    {"file", "mesh"},
    {"file", "image"},
    {"shape", "mesh"},
    {"children", "objects"},
    {"faces", "triangles"},
    {"indices", "triangles"},
    {"samples", "spp"},
    {"resolution", "size"},
    {"background", "environment"},
    {"directional", "sun"},
    {"box", "cube"},
    {"plane", "square"},
    {"quad", "square"},
    {"transform", "matrix"},
    {"rotation", "rotate"},
    {"translation", "translate"},
};

/// Levenshtein's.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replaced = diagonal + (letter != b[j - 1]);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

/// Empty if none is close.
std::string_view closest_name(std::string_view given, const Names& known) {
    constexpr std::size_t longest = 100;
    const std::string word = text::lower_case(given.substr(0, longest));
    for (const auto& [other, ours] : synonyms) {
        if (word == other && std::ranges::count(known, ours) > 0) return ours;
    }
    const auto distance = [&](std::string_view name) {
        return edit_distance(word, text::lower_case(name.substr(0, longest)));
    };
    const std::string_view nearest = std::ranges::min(known, {}, distance);
    if (distance(nearest) <= (word.size() + 2) / 3) return nearest;
    for (const std::string_view name : known) {
        if (word.size() > 3 && name.find(word) != std::string_view::npos) return name;
    }
    return {};
}

}  // namespace

std::string suggestion(std::string_view given, const Names& known) {
    if (known.empty()) return {};
    const std::string_view closest = closest_name(given, known);
    if (!closest.empty()) return fmt::format("; did you mean {}?", text::excerpt(closest));
    constexpr std::size_t most_listed = 25;
    if (known.size() > most_listed) return {};
    return fmt::format("; the choices are {}", fmt::join(known, ", "));
}

void check_keys(const json::Value& object, const Names& known) {
    for (const auto& [key, value] : object.object()) {
        if (std::ranges::find(known, key) == known.end()) {
            value.fail("unknown key" + suggestion(key, known));
        }
        if (object.find(key) != &value) value.fail("the key is given twice");
    }
}

std::size_t choice(const json::Value& word, const Names& words) {
    const auto found = std::ranges::find(words, word.string());
    if (found == words.end()) {
        word.fail(text::excerpt(word.string()) + " is unknown" + suggestion(word.string(), words));
    }
    return found - words.begin();
}

}  // namespace pluck::json_scene
