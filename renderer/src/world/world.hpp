// The scene's geometry and materials, prepared for looking up hits.
#pragma once

#include <memory>
#include <vector>

#include <pluck/internal/stopwatch.hpp>

#include "geometry/attributes.hpp"
#include "materials/material_set.hpp"
#include "world/covers.hpp"
#include "world/outlines.hpp"

namespace pluck::renderer {

class World {
public:
    /// What any of the scene's surfaces does. One that none does costs nothing.
    struct Features {
        bool bumps = false, cut_outs = false, culling = false, blends = false, absorption = false;
        std::size_t uv_sets = 0;  ///< How many shading reads.
    };

    /// The scene must have passed `check_scene`.
    World(std::shared_ptr<const Scene> scene, const RayTreeOptions& options);

    const Scene& scene() const { return *scene_; }
    const Geometry& geometry() const { return geometry_; }
    /// The time that the geometry took to build, without the textures.
    double build_seconds() const { return build_seconds_; }
    const MaterialSet& materials() const { return materials_; }
    const Outlines& outlines() const { return outlines_; }
    const Covers& covers() const { return covers_; }
    const Features& features() const { return features_; }

    const PreparedMaterial& prepared_material(std::uint32_t material) const {
        return materials_[material];
    }
    std::uint32_t material_at(SurfacePoint point) const {
        return geometry_.shape(point).material_of(point.triangle);
    }

    /// The material that shades a ray's hit on `material`: itself, a back, or a part of a blend as
    /// `u` chooses.
    std::uint32_t shading_material(std::uint32_t material, SurfacePoint point, Vec3f direction,
                                   float u) const;

    Vec3f emission(SurfacePoint point) const;
    float opacity(SurfacePoint point) const;

    /// Whether the opacity may be less than 1 there.
    bool cut_out(SurfacePoint point) const {
        return materials_[material_at(point)].cut_out || !geometry_.shape(point).alphas.empty();
    }

    /// The interpolated vertex normal, at any length and on either side; zero if there are none.
    Vec3f smooth_normal(SurfacePoint point) const {
        const Shape& shape = geometry_.shape(point);
        if (shape.normals.empty()) return {};
        return geometry_.world_normal(point, interpolate(shape.normals, shape, point));
    }

    /// Whether a ray stops at this hit. Partial opacity is decided by a hash of the hit, so that
    /// asking again gives the same answer.
    bool passes_alpha_test(const Hit& hit) const;

    /// Whether a ray meets a back that the camera sees through.
    bool is_culled(const Hit& hit, Vec3f direction) const {
        const SurfacePoint point = geometry_.locate(hit);
        return materials_[material_at(point)].culled && geometry_.is_behind(point, direction);
    }

    /// The share of a shadow ray's light that passes this hit: none, unless it is on a pane.
    Vec3f transmittance(const Hit& hit, Vec3f direction) const;

private:
    std::shared_ptr<const Scene> scene_;
    Stopwatch watch_;
    Geometry geometry_;
    double build_seconds_ = watch_.seconds();
    MaterialSet materials_;
    Outlines outlines_;
    Covers covers_;
    Features features_;
};

}  // namespace pluck::renderer
