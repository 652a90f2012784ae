#include "formats/exr/layers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <map>

#include "formats/bytes.hpp"

namespace pluck::output {
namespace {

std::string last_word_of(const std::string& name) {
    return lower_case(name.substr(name.rfind('.') + 1));
}

/// Some writers repeat the part's name in its channels' names, and some do not.
std::string name_in_part(const ExrPart& part, const std::string& name) {
    if (part.name.empty() || name == part.name || name.starts_with(part.name + '.')) return name;
    return name.empty() ? part.name : part.name + '.' + name;
}

ExrLayer lone_channel(const ExrPart& part, const std::string& channel) {
    return {.name = name_in_part(part, channel), .part = part.index, .colors = {channel}};
}

/// Adds a layer for each prefix whose channels make colours or a vector, and for other channels
/// one each.
void add_exr_layers(const ExrPart& part, std::vector<ExrLayer>& layers) {
    std::map<std::string, std::map<std::string, std::string>> groups;
    for (const std::string& channel : part.channels) {
        const std::size_t dot = channel.rfind('.');
        groups[channel.substr(0, dot == std::string::npos ? 0 : dot)].emplace(last_word_of(channel),
                                                                              channel);
    }
    for (auto& [prefix, group] : groups) {
        const auto claim = [&channels = group](const char* letter, const char* word = nullptr) {
            auto found = channels.extract(letter);
            if (!found && word != nullptr) found = channels.extract(word);
            return found ? found.mapped() : std::string();
        };
        ExrLayer layer{.name = name_in_part(part, prefix), .part = part.index, .prefix = prefix};
        if (group.contains("r") + group.contains("g") + group.contains("b") > 1 ||
            group.contains("red")) {
            layer.colors = {claim("r", "red"), claim("g", "green"), claim("b", "blue")};
        } else if (group.contains("x") && group.contains("y")) {
            layer.colors = {claim("x"), claim("y"), claim("z")};
        } else if (group.contains("y")) {
            layer.colors = {claim("y")};
            layer.has_chroma = !claim("ry").empty() && !claim("by").empty();
        }
        if (!layer.colors.empty()) {
            layer.alpha = claim("a", "alpha");
            layers.push_back(layer);
        }
        for (const auto& [suffix, channel] : group) layers.push_back(lone_channel(part, channel));
    }
}

/// Whether it is the finished picture, by the names that renderers and compositors give that.
bool is_beauty_layer(const ExrLayer& layer) {
    const std::string word = last_word_of(layer.name);
    return word == "combined" || word == "beauty" || word == "rgba" || word == "rgb";
}

[[noreturn]] void fail_listing_layers(std::string_view cause, const std::vector<ExrLayer>& layers) {
    constexpr std::size_t most_listed = 40;
    std::string list;
    for (std::size_t i = 0; i < std::min(layers.size(), most_listed); ++i) {
        list += (i > 0 ? ", " : "") +
                (layers[i].name.empty() ? "the plain one" : printable(layers[i].name));
    }
    throw InputError(fmt::format("{}; write FILE.exr:LAYER to choose among {}{}", cause, list,
                                 layers.size() > most_listed ? " and more" : ""));
}

}  // namespace

ExrLayer choose_exr_layer(const std::vector<ExrPart>& parts, std::string_view wanted) {
    std::vector<ExrLayer> layers;
    for (const ExrPart& part : parts) add_exr_layers(part, layers);
    if (layers.empty()) throw InputError("the EXR has no channels");

    // The first rule that any layer meets decides.
    using Rule = std::function<bool(const ExrLayer&)>;
    const auto first_matches = [](const std::vector<ExrLayer>& among,
                                  std::initializer_list<Rule> rules) {
        std::vector<ExrLayer> matches;
        for (const Rule& rule : rules) {
            if (matches.empty()) std::ranges::copy_if(among, std::back_inserter(matches), rule);
        }
        return matches;
    };
    if (wanted.empty()) {
        const std::vector<ExrLayer> matches = first_matches(
            layers, {[](const ExrLayer& layer) { return layer.name.empty(); }, is_beauty_layer,
                     [](const ExrLayer& layer) { return layer.colors.size() == 3; },
                     [](const ExrLayer&) { return true; }});
        if (matches.size() != 1) fail_listing_layers("the EXR has several layers", layers);
        return matches.front();
    }

    const std::string name(wanted);
    const Rule has_name = [&](const ExrLayer& layer) { return layer.name == name; };
    std::vector<ExrLayer> matches = first_matches(
        layers, {has_name, [&](const ExrLayer& layer) { return layer.name.ends_with('.' + name); },
                 [&](const ExrLayer& layer) {
                     return ('.' + layer.name).find('.' + name + '.') != std::string::npos;
                 }});
    for (const ExrPart& part : parts) {
        for (const std::string& channel : part.channels) {
            if (has_name(lone_channel(part, channel))) matches = {lone_channel(part, channel)};
        }
    }
    if (matches.size() == 1) return matches.front();
    fail_listing_layers(
        fmt::format("the EXR has {} \"{}\"", matches.empty() ? "no layer" : "several layers",
                    printable(name)),
        layers);
}

}  // namespace pluck::output
