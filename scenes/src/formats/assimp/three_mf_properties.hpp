// The colours and textures of 3MF triangles, most of which Assimp leaves out.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "formats/assimp/import.hpp"
#include "formats/assimp/three_mf_package.hpp"

namespace pluck::scenes {

/// Reads each property group when it is first used. Throws InputError.
class ThreeMfProperties {
public:
    ThreeMfProperties(ThreeMfPackage& package, const Source& source, LoadContext& context,
                      std::vector<Material>& materials)
        : package_(package), source_(source), context_(context), materials_(materials) {}

    /// Gives materials, colours and coordinates to `part`, which has the triangles of `object`.
    void apply(const ThreeMfModel& model, pugi::xml_node object, RawPart& part);

private:
    struct Property {
        std::uint32_t material = 0;
        std::optional<Rgb> color;
        std::optional<Uv> uv;
    };
    using Group = std::vector<Property>;

    const Group& group(const ThreeMfModel& model, pugi::xml_node element);
    Group read_group(const ThreeMfModel& model, pugi::xml_node element);
    Group top_layer(const ThreeMfModel& model, pugi::xml_node element);
    std::uint32_t textured_material(const ThreeMfModel& model, pugi::xml_node group);
    std::uint32_t add(Material material);

    ThreeMfPackage& package_;
    const Source& source_;
    LoadContext& context_;
    std::vector<Material>& materials_;
    std::map<pugi::xml_node, Group> groups_;
    /// By their texture; under an empty node, the white one for colour groups.
    std::map<pugi::xml_node, std::uint32_t> shared_materials_;
};

}  // namespace pluck::scenes
