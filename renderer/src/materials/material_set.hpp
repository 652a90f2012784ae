// All of a scene's materials made ready for shading, with their parts, textures and tables.
#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "materials/albedo_tables.hpp"
#include "materials/material.hpp"
#include "textures/texture_set.hpp"

namespace pluck::renderer {

/// The scene's materials keep their numbers. Their backs, insides and parts follow.
class MaterialSet {
public:
    /// The materials must have passed `check_scene`, and outlive this. Uses all threads.
    explicit MaterialSet(std::span<const Material> materials);

    const PreparedMaterial& operator[](std::uint32_t material) const { return prepared_[material]; }
    std::span<const PreparedMaterial> all() const { return prepared_; }

    /// The lobes that any of them has, and the number of different sets of lobes.
    std::uint32_t lobes() const { return lobes_; }
    std::size_t group_count() const { return groups_.size(); }

    const TextureSet& textures() const { return textures_; }
    const AlbedoTables& albedos() const { return albedos_; }

    /// The material that shades a hit on a `composite` one. `u`, in [0, 1), chooses within blends.
    std::uint32_t resolve(std::uint32_t material, bool behind, const UvSets& uvs, float u) const;

    /// The absorption within the `medium` of a path.
    Vec3f absorption(std::uint32_t medium) const {
        return medium == 0 ? Vec3f{} : to_vector(prepared_[medium - 1].source->absorption);
    }

private:
    std::uint32_t part(const Material& material, bool inside);
    void prepare(std::uint32_t index, const Material& material, bool inside);
    void bind_textures(PreparedMaterial& prepared);
    void require_albedos(PreparedMaterial& prepared);

    std::vector<PreparedMaterial> prepared_;
    std::map<std::pair<const Material*, bool>, std::uint32_t> parts_;
    std::map<std::uint32_t, std::uint32_t> groups_;
    std::uint32_t lobes_ = 0;
    TextureSet textures_;
    AlbedoTables albedos_;
};

}  // namespace pluck::renderer
