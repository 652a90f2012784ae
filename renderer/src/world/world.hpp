// The scene, ready to say what is at any hit.
#pragma once

#include <memory>
#include <vector>

#include "geometry/geometry.hpp"
#include "materials/material.hpp"

namespace pluck::renderer {

/// One of a shape's lists of values by vertex, at a place on it.
template <class Value>
Value interpolate(const std::vector<Value>& values, const Shape& shape, Place place) {
    const auto [a, b, c] = shape.mesh.triangles()[place.triangle];
    return values[a] * (1 - place.u - place.v) + values[b] * place.u + values[c] * place.v;
}

inline Uv uv_at(const Shape& shape, Place place) {
    if (shape.uvs.empty()) return {};
    const auto [a, b, c] = shape.mesh.triangles()[place.triangle];
    const Uv p = shape.uvs[a], q = shape.uvs[b], r = shape.uvs[c];
    return {p.u + (q.u - p.u) * place.u + (r.u - p.u) * place.v,
            p.v + (q.v - p.v) * place.u + (r.v - p.v) * place.v};
}

class World {
public:
    /// The scene must have passed `check_scene`.
    World(std::shared_ptr<const Scene> scene, const RayTreeOptions& options);

    const Scene& scene() const { return *scene_; }
    const Geometry& geometry() const { return geometry_; }

    /// Whether any material has a finish, has a normal or bump map, or lets any ray through.
    bool glossy() const { return glossy_; }
    bool bumpy() const { return bumpy_; }
    bool cut_out() const { return cut_out_; }

    const Look& look(std::uint32_t material) const { return looks_[material]; }
    std::uint32_t material_at(Place place) const {
        return geometry_.shape(place).material_of(place.triangle);
    }

    /// For these three, `uv` is that of the place. `tilt` needs a normal or bump map there.
    Appearance appearance(Place place, Uv uv) const;
    Tilt<One> tilt(Place place, Uv uv) const;
    void prefetch_textures(Place place, Uv uv) const;

    Vec3f emission(Place place) const;
    float opacity(Place place) const;

    /// The blend of the vertex normals, at any length and on either side; zero if there are none.
    Vec3f smooth_normal(Place place) const {
        const Shape& shape = geometry_.shape(place);
        if (shape.normals.empty()) return {};
        return geometry_.world_normal(place, interpolate(shape.normals, shape, place));
    }

    /// Whether a ray stops at this hit. Partial opacity is decided by a hash of the hit, so that
    /// asking again gives the same answer.
    bool stops(const Hit& hit) const;

private:
    std::shared_ptr<const Scene> scene_;
    Geometry geometry_;
    std::vector<Look> looks_;
    bool glossy_ = false, bumpy_ = false, cut_out_ = false;
};

}  // namespace pluck::renderer
