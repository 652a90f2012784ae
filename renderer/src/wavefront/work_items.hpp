// What the stages of the wavefront hand to each other. Positions are relative to the tree's
// origin, directions are unit vectors, and densities are per unit solid angle.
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
    T::Vector normal;  ///< At the origin, as the light choice saw it.
    T::Real pdf;       ///< Of the direction; 0 if no light sample could have found it.
    T::Index slot;     ///< Which of the wave's samples this is.
    T::Index key;      ///< A hash of the pixel and the seed.
    T::Index sample;   ///< The sample's index, with its bits reversed.
};

/// The triangle that the path in the same row hit, as fetched from the scene. All zero if it
/// escaped.
template <class T>
struct Contact {
    T::Vector corner, edge1, edge2;
    T::Real front;     ///< 1 or -1, as in a Patch.
    T::Real slack;     ///< As in a Patch.
    T::Real u, v;      ///< As in a Hit.
    T::Vector smooth;  ///< The shading normal at any length, on either side; zero if there is none.
    T::Vector diffuse;
};

/// How normal and bump maps turn the normal of the contact in the same row. All zero if they do
/// not.
template <class T>
struct Tilt {
    T::Real along1, along2;  ///< The map's u grows along this sum of the triangle's edges.
    T::Vector normal;        ///< Along that, a quarter turn on as from edge 1 to 2, and outwards.
};

/// What the path in the same row hit. All zero if it escaped.
template <class T>
struct Surface {
    T::Vector position;
    T::Vector normal;   ///< The triangle's, on the side that the ray came from.
    T::Vector shading;  ///< The normal that the material sees, on the same side.
    T::Vector diffuse;  ///< Lambertian albedo.
    T::Real clearance;  ///< How far along the normal a ray must start to miss the triangle.
};

/// The glossy part of the surface in the same row. All zero if it has none.
template <class T>
struct Finish {
    T::Vector head_on;  ///< Schlick reflectance of metal and coat together, at normal incidence
    T::Real grazing;    ///< and at grazing incidence.
    T::Real coat;       ///< Head-on reflectance of the coat above the diffuse base.
    T::Real glass;      ///< The share of the surface that is glass.
    T::Vector tint;     ///< Of what passes through the glass.
    T::Real eta;        ///< The index of refraction beyond the surface, over that before it.
    T::Real thin;       ///< 1 if the glass is a sheet, which does not bend light.
    T::Real alpha;      ///< The width of the GGX lobe; positive.
};

/// A way to a light from the surface in the same row.
template <class T>
struct LightSample {
    T::Vector direction;
    T::Vector value;   ///< Radiance over density; zero if the sample failed.
    T::Real pdf;       ///< 0 if no scattered ray could have found the light.
    T::Vector target;  ///< Just short of the light.
    T::Index emitter;  ///< `no_emitter` for a light infinitely far away, which has no target.
    T::Real u, v;      ///< Where on the emitter, as in a Hit.
};

/// How the surface in the same row scatters its light sample.
template <class T>
struct Response {
    T::Vector value;  ///< The BSDF times the cosine.
    T::Real pdf;      ///< With which the surface would have chosen that direction itself.
};

/// Light that reaches a sample unless something lies on the ray.
template <class T>
struct Shadow {
    T::Vector origin, direction;  ///< The direction may have any length,
    T::Real reach;                ///< and the ray ends after this many times that length.
    T::Vector light;
    T::Index slot;
};

/// A path's meeting with an emitter that light samples can find too.
template <class T>
struct Glow {
    T::Vector origin, normal;  ///< The path's, as are the next two.
    T::Real pdf;
    T::Index slot;
    T::Vector light;
    T::Index emitter;
    T::Real emitter_pdf;  ///< Of this direction, once the emitter is chosen.
};

/// Light that has reached a sample.
template <class T>
struct Gain {
    T::Vector light;
    T::Index slot;
};

}  // namespace pluck::renderer
