#include "formats/mitsuba/xml/references.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "text/words.hpp"

namespace pluck::mitsuba {

void References::define(const std::string& id, const Plugin& plugin, const Place& place) {
    const auto [entry, is_new] = ids_.emplace(id, &plugin);
    if (is_new) return;
    place.fail(
        fmt::format("the id {} is taken, at {}", text::excerpt(id), entry->second->place.text()));
}

const Plugin& References::find(const std::string& id, const Place& place) const {
    const auto found = ids_.find(id);
    if (found == ids_.end()) place.fail("nothing has the id " + text::excerpt(id));
    return *found->second;
}

void References::refer(Plugin& owner, std::string id) {
    references_.push_back({&owner, owner.properties.size(), std::move(id)});
}

void References::resolve(const Plugin& root) {
    for (const auto& [owner, index, id] : references_) {
        Property& property = owner->properties[index];
        property.value = &find(id, property.place);
    }
    height_of(root, 0);
}

int References::height_of(const Plugin& plugin, int depth) {
    const auto [entry, is_new] = heights_.emplace(&plugin, 0);
    if (!is_new && entry->second == 0) plugin.fail("refers to itself");
    if (depth + entry->second > max_depth) plugin.place.fail(too_deep);
    if (!is_new) return entry->second;
    int below = 0;
    for (const Property& property : plugin.properties) {
        if (const auto* nested = property.get_if<const Plugin*>()) {
            below = std::max(below, height_of(**nested, depth + 1));
        }
    }
    return entry->second = below + 1;
}

}  // namespace pluck::mitsuba
