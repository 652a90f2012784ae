// The directions that textures give at a hit, taken from tangent space to the world.
#pragma once

#include <span>

#include "wavefront/work_items.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

/// It refers to what it is given.
class TangentSpace {
public:
    /// Where the hit's triangle has been fetched to.
    struct Row {
        const Table<HitTriangle>& triangles;
        std::span<const UvTables> uv_sets;
        std::size_t index;
    };

    TangentSpace(const World& world, SurfacePoint point, Row row, const Material& material,
                 const Texels& texels)
        : world_(world), point_(point), row_(row), material_(material), texels_(texels) {}

    /// The material must have a normal or a bump texture.
    NormalPerturbation<Scalar> perturbation() const;

    /// A unit vector along which the specular lobe has its `alpha_x`, or zero if there is none.
    Vec3f anisotropy_direction() const;

    /// At any length, or zero if the coat has no normal texture.
    Vec3f clearcoat_normal() const;

private:
    struct Basis {
        Vec3f tangent;     ///< At any length; zero if there is none.
        float handedness;  ///< Times `cross(normal, tangent)`, it gives the way up the image.
    };

    HitTriangle<Scalar> triangle() const { return row_.triangles[row_.index]; }
    UvTriangle<Scalar> shape_uvs(const Texture& texture) const;
    UvTriangle<Scalar> image_uvs(const Texture& texture) const;
    Basis derived_basis(const UvTriangle<Scalar>& uvs) const;
    Basis basis_for(const Texture& texture) const;
    Vec3f front_normal() const;
    Vec3f to_world(const Basis& basis, Vec3f local) const;
    Uv world_slope(Basis basis, Uv slope) const;

    const World& world_;
    SurfacePoint point_;
    Row row_;
    const Material& material_;
    const Texels& texels_;
};

}  // namespace pluck::renderer
