// The work items that the stages of the wavefront hand to each other. Positions are relative to
// the tree's origin, directions are unit vectors, and densities are per unit solid angle.
#pragma once

#include "simd/table.hpp"

namespace pluck::renderer {

inline constexpr std::uint32_t no_emitter = 0xFFFFFFFF;

/// GGX lobes no wider than this are taken to be perfect mirrors.
inline constexpr float smooth_alpha = 1e-3f;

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
};

/// The triangle that the path in the same row hit, as fetched from the scene. All zero if it
/// escaped.
template <class T>
struct HitTriangle {
    T::Vector corner, edge1, edge2;
    T::Real front;            ///< 1 or -1, as in a WorldTriangle.
    T::Real position_error;   ///< As in a WorldTriangle.
    T::Real u, v;             ///< As in a Hit.
    T::Vector vertex_normal;  ///< Interpolated; at any length, on either side; zero if none.
    T::Vector diffuse;
};

/// How normal and bump maps perturb the normal of the hit in the same row. All zero if they do not.
template <class T>
struct NormalPerturbation {
    T::Real tangent1, tangent2;  ///< The tangent, as weights of the triangle's edges.
    T::Vector normal;  ///< In tangent space, whose y is a quarter turn on as from edge 1 to 2.
};

/// What the path in the same row hit. All zero if it escaped.
template <class T>
struct SurfaceInteraction {
    T::Vector position;
    T::Vector normal;    ///< The geometric normal, on the side that the ray came from.
    T::Vector shading;   ///< The shading normal, on the same side.
    T::Vector diffuse;   ///< Lambertian albedo.
    T::Real ray_offset;  ///< How far along the normal a ray must start to miss the triangle.
};

/// The parameters of the GGX lobe of the surface in the same row. All zero if it has none.
template <class T>
struct GgxParams {
    T::Vector f0;     ///< Schlick reflectance of metal and coat together, at normal incidence
    T::Real f90;      ///< and at grazing incidence.
    T::Real coat_f0;  ///< F0 of the dielectric coat above the diffuse base.
    T::Real glass;    ///< The share of the surface that is glass.
    T::Vector tint;   ///< Of what passes through the glass.
    T::Real eta;      ///< The index of refraction beyond the surface, over that before it.
    T::Real thin;     ///< 1 if the glass is a sheet, which does not bend light.
    T::Real alpha;    ///< The width of the GGX lobe; positive.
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
};

/// Radiance to add to a sample, already weighted.
template <class T>
struct Contribution {
    T::Vector radiance;
    T::Index slot;
};

/// Paths and the surfaces they hit, row for row.
struct Vertices {
    const Table<Path>& paths;
    const Table<SurfaceInteraction>& surfaces;
    const Table<GgxParams>* ggx_params;  ///< Null if the scene is all Lambertian.
    int bounce;                          ///< The scatterings before these.
};

}  // namespace pluck::renderer
