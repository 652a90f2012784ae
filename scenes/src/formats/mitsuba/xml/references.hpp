// The ids of plugins, and the <ref>s to them, which may point ahead.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "formats/mitsuba/xml/plugin.hpp"

namespace pluck::mitsuba {

/// How deep plugins may lie within one another, through nesting, includes and references.
inline constexpr int max_depth = 64;
inline constexpr const char* too_deep = "objects are nested deeper than the limit of 64";

/// Failures are InputErrors.
class References {
public:
    void define(const std::string& id, const Plugin& plugin, const Place& place);
    const Plugin& find(const std::string& id, const Place& place) const;

    /// The property that `owner` gets next is to be the plugin with this id.
    void refer(Plugin& owner, std::string id);

    /// Fills those properties in, and checks that no plugin contains itself or lies too deep.
    void resolve(const Plugin& root);

private:
    struct Reference {
        Plugin* owner;
        std::size_t property;
        std::string id;
    };

    int height_of(const Plugin& plugin, int depth);

    std::map<std::string, const Plugin*> ids_;
    std::vector<Reference> references_;
    /// 0 while the plugin's own children are being measured.
    std::map<const Plugin*, int> heights_;
};

}  // namespace pluck::mitsuba
