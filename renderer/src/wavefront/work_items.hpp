// The work items that the stages of the wavefront hand to each other. Positions are relative to
// the tree's origin, directions are unit vectors, and densities are per unit solid angle.
#pragma once

#include "simd/table.hpp"

namespace pluck::renderer {

inline constexpr std::uint32_t no_emitter = 0xFFFFFFFF;

template <class T>
struct Pixel {
    T::Index x, y;
};

/// A ray on its way to the next surface.
template <class T>
struct Path {
    T::Vector origin, direction;
    T::Vector throughput;
    T::Vector normal;  ///< At the origin, as light sampling saw it.
    T::Real pdf;       ///< Of the direction; 0 if no light sample could have found it.
    T::Index slot;     ///< Which of the wave's samples this is.
    T::Index key;      ///< A hash of the pixel and the seed.
    T::Index sample;   ///< The sample's index, with its bits reversed.
    T::Real t_min;     ///< What is nearer is clipped, or has been passed through.
    /// The ray cone, which chooses mip levels: its width at the origin, and its growth with
    /// distance.
    T::Real cone_width, cone_spread;
    T::Real indirect;  ///< 1 once anything but a mirror or clear glass has scattered it, else 0.
    T::Index medium;   ///< The absorbing glass that it is in, as `MaterialSet` numbers it, or 0.
    T::Index cell;     ///< Of the guiding field, at the origin.
};

/// Where to find what the path in the same row hit.
template <class T>
struct HitPoint {
    T::Index triangle, normals;           ///< In `PackedArrays`.
    T::Index material;                    ///< The one that shades it.
    T::Index needs;                       ///< As bits from `need`.
    T::Real front, position_error, u, v;  ///< For the `HitTriangle`.
};

/// The triangle that the path in the same row hit, as fetched from the scene.
template <class T>
struct HitTriangle {
    T::Vector corner, edge1, edge2;
    T::Real front;            ///< 1 or -1, as in a WorldTriangle.
    T::Real position_error;   ///< As in a WorldTriangle.
    T::Real u, v;             ///< As in a Hit.
    T::Vector vertex_normal;  ///< Interpolated; at any length, on either side; zero if none.
};

/// Its material.
template <class T>
struct HitMaterial {
    T::Vector diffuse;
    T::Index lobes;
    T::Index diffuse_map;  ///< As in a `MaterialSummary`.
};

/// That triangle in one set of texture coordinates.
template <class T>
struct UvTriangle {
    T::Real u, v;            ///< Its corner,
    T::Real u1, v1, u2, v2;  ///< and its edges.
};

/// Where the hit in the same row lies in those coordinates.
template <class T>
struct Footprint {
    T::Real u, v;
    /// The squares of how much each changes across the ray cone.
    T::Real u_extent2, v_extent2;
};

/// What a wave knows of one set of texture coordinates.
struct UvTables {
    Table<UvTriangle> triangles;
    Table<Footprint> footprints;
};

/// How normal and bump maps perturb the normal of the hit in the same row. All zero if they do not.
template <class T>
struct NormalPerturbation {
    T::Vector tangent;  ///< At any length, and perhaps leaning out of the surface.
    T::Vector normal;   ///< In the tangent space of the front, whose y is `cross(z, tangent)`.
};

/// What the path in the same row hit. All zero if it escaped.
template <class T>
struct SurfaceInteraction {
    T::Vector position;
    T::Vector normal;    ///< The geometric normal, on the side that the ray came from.
    T::Vector shading;   ///< The shading normal, on the same side.
    T::Vector diffuse;   ///< Lambertian albedo.
    T::Real ray_offset;  ///< How far along the normal a ray must start to miss the triangle.
    T::Index lobes;      ///< Its BSDF, as bits from `lobe`. With none it is Lambertian.
};

/// A sampled direction to a light from the surface in the same row.
template <class T>
struct LightSample {
    T::Vector direction;
    T::Vector value;   ///< Radiance over density; zero if the sample failed.
    T::Real pdf;       ///< 0 if no scattered ray could have found the light.
    T::Vector target;  ///< Just short of the light.
    T::Index emitter;  ///< `no_emitter` for a light infinitely far away, which has no target.
    T::Real u, v;      ///< Where on the emitter, as in a Hit.
    T::Index group;    ///< Its `light_group`, if the vertex is guided.
};

/// The BSDF of the surface in the same row, evaluated for its light sample.
template <class T>
struct BsdfEval {
    T::Vector value;  ///< The BSDF times the cosine.
    T::Real pdf;      ///< With which BSDF sampling would have chosen that direction.
};

/// Radiance that reaches a sample unless the ray is occluded.
template <class T>
struct ShadowRay {
    T::Vector origin, direction;  ///< The direction may have any length,
    T::Real t_max;                ///< and the ray ends after this many times that length.
    T::Vector radiance;
    T::Index slot;
};

/// A path's hit on an emitter that light sampling can find too.
template <class T>
struct EmitterHit {
    T::Vector origin, normal;  ///< The path's, as are the next two.
    T::Real pdf;
    T::Index slot;
    T::Vector radiance;
    T::Index emitter;
    T::Real emitter_pdf;  ///< Of this direction, once the emitter is chosen.
    T::Index cell;        ///< The path's.
};

/// Radiance to add to a sample, already weighted.
template <class T>
struct Contribution {
    T::Vector radiance;
    T::Index slot;
};

/// One number for the path in the same row.
template <class T>
struct PathKey {
    T::Index value;
};

/// What the guiding field says of the surface in the same row.
template <class T>
struct GuidedVertex {
    T::Index cell;
    T::Real survival;  ///< The chance that the path goes on from there.
    /// The noise in a sample of the path's pixel, as a radiance. At 0 no shadow ray is skipped.
    T::Real noise;
    T::Real albedo;  ///< Roughly the share of the light that it scatters, erring on the high side.
    T::Real importance;  ///< One over the brightness expected of that pixel.
};

struct BsdfTables;
struct GuidingField;

/// Paths and the surfaces they hit, row for row. Hits with the same lobes lie together, and the
/// paths that escaped come last.
struct Vertices {
    const Table<Path>& paths;
    const Table<SurfaceInteraction>& surfaces;
    const BsdfTables* bsdfs;  ///< Null if the scene is all Lambertian.
    int bounce;               ///< The scatterings before these.
    // Both null unless the vertices are guided.
    const GuidingField* field = nullptr;
    const Table<GuidedVertex>* guided = nullptr;
};

}  // namespace pluck::renderer
