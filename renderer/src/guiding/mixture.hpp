// A distribution of directions that varies smoothly with position: a cosine lobe around the normal,
// and a few lobes that each aim at a point.
#pragma once

#include <array>
#include <span>

#include "simd/table.hpp"

namespace pluck::renderer {

/// From the point x, its axis is along `aim - convergence * x`. So it can follow a lamp, a window
/// or a mirror image at any distance: the parallax-aware lobes of Ruppert and others, "Robust
/// Fitting of Parallax-Aware Mixtures for Path Guiding" (2020).
///
/// Its density falls as (1 + sharpness * (1 - cosine))^-3. That is Student's t rather than their
/// von Mises-Fisher: it needs no exponential, and its tails forgive a poor fit.
template <class T>
struct GuidingLobe {
    T::Vector aim;
    T::Real convergence;  ///< One over the distance to what it aims at.
    T::Real sharpness;    ///< Positive.
    T::Real weight;
};

inline constexpr std::size_t guiding_lobes = 8;

/// The cosine lobe has the weight that these leave.
template <class T>
struct Mixture {
    std::array<GuidingLobe<T>, guiding_lobes> lobes;
};

/// A direction in which light was found.
template <class T>
struct DirectionSighting {
    T::Vector position, direction;
    T::Real cosine;  ///< To the normal there.
    T::Real weight;
};

/// The mixture under which the sightings are likeliest, as far as their number bears it out. Their
/// weights are positive. `scratch` is overwritten.
Mixture<Scalar> fit_mixture(std::span<const DirectionSighting<Scalar>> sightings,
                            Table<DirectionSighting>& scratch);

}  // namespace pluck::renderer
