// The scene's geometry and materials, prepared for looking up hits.
#pragma once

#include <memory>
#include <vector>

#include "geometry/geometry.hpp"
#include "materials/material.hpp"

namespace pluck::renderer {

/// One of a shape's vertex attributes, interpolated at a point on it.
template <class Value>
Value interpolate(const std::vector<Value>& values, const Shape& shape, SurfacePoint point) {
    const auto [a, b, c] = shape.mesh.triangles()[point.triangle];
    return values[a] * (1 - point.u - point.v) + values[b] * point.u + values[c] * point.v;
}

inline Uv uv_at(const Shape& shape, SurfacePoint point) {
    if (shape.uvs.empty()) return {};
    const auto [a, b, c] = shape.mesh.triangles()[point.triangle];
    const Uv p = shape.uvs[a], q = shape.uvs[b], r = shape.uvs[c];
    return {p.u + (q.u - p.u) * point.u + (r.u - p.u) * point.v,
            p.v + (q.v - p.v) * point.u + (r.v - p.v) * point.v};
}

class World {
public:
    /// The scene must have passed `check_scene`.
    World(std::shared_ptr<const Scene> scene, const RayTreeOptions& options);

    const Scene& scene() const { return *scene_; }
    const Geometry& geometry() const { return geometry_; }

    /// Whether any material has a GGX lobe, has a normal or bump map, or is not opaque.
    bool glossy() const { return glossy_; }
    bool bumpy() const { return bumpy_; }
    bool cut_out() const { return cut_out_; }

    const PreparedMaterial& prepared_material(std::uint32_t material) const {
        return prepared_materials_[material];
    }
    std::uint32_t material_at(SurfacePoint point) const {
        return geometry_.shape(point).material_of(point.triangle);
    }

    /// For these three, `uv` is that of the point. The second needs a normal or bump map there.
    BsdfParams bsdf_params(SurfacePoint point, Uv uv) const;
    NormalPerturbation<Scalar> normal_perturbation(SurfacePoint point, Uv uv) const;
    void prefetch_textures(SurfacePoint point, Uv uv) const;

    Vec3f emission(SurfacePoint point) const;
    float opacity(SurfacePoint point) const;

    /// The interpolated vertex normal, at any length and on either side; zero if there are none.
    Vec3f smooth_normal(SurfacePoint point) const {
        const Shape& shape = geometry_.shape(point);
        if (shape.normals.empty()) return {};
        return geometry_.world_normal(point, interpolate(shape.normals, shape, point));
    }

    /// Whether a ray stops at this hit. Partial opacity is decided by a hash of the hit, so that
    /// asking again gives the same answer.
    bool passes_alpha_test(const Hit& hit) const;

private:
    std::shared_ptr<const Scene> scene_;
    Geometry geometry_;
    std::vector<PreparedMaterial> prepared_materials_;
    bool glossy_ = false, bumpy_ = false, cut_out_ = false;
};

}  // namespace pluck::renderer
