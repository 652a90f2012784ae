// A hierarchy over the lights that have a place, for choosing one that matters at a point. After
// Conty Estevez and Kulla, "Importance Sampling of Many Lights with Adaptive Tree Splitting"
// (2018).
#pragma once

#include <span>
#include <vector>

#include "wavefront/work_items.hpp"

namespace pluck::renderer {

/// An emitting triangle, or a lamp: a point or spot light, which no ray can hit. A lamp with edges
/// is smeared over their triangle, for soft shadows.
template <class T>
struct Emitter {
    T::Vector corner, edge1, edge2;
    T::Vector axis;   ///< A triangle's normal, or where a lamp points.
    T::Vector color;  ///< A triangle's radiance, or a lamp's intensity.
    T::Real area;     ///< 0 for a lamp.
    /// A lamp's intensity is scaled by the square of `cone_scale * cosine + cone_offset`, in [0,
    /// 1].
    T::Real cone_scale, cone_offset;
    T::Real slack;  ///< As in a Patch.
};

/// Bounds on where some emitters are, which way they face, and how bright they are.
template <class T>
struct Cluster {
    T::Vector center;
    T::Real radius;
    T::Vector axis;
    T::Real cos_spread;  ///< Every emitter's axis lies within this angle of the cluster's,
    T::Real cos_reach;   ///< and no light leaves further than this from the emitter's.
    T::Real intensity;
};

/// Divides a run of emitters in two. Forks are in depth-first order.
template <class T>
struct Fork {
    Cluster<T> left, right;
    T::Real middle;  ///< The first emitter on the right.
};

struct LightTree {
    /// Emitter numbers are held in floats, and each costs 200 bytes.
    static constexpr std::size_t max_emitters = 1 << 20;

    std::vector<Emitter<One>> emitters;
    std::vector<std::uint32_t> input_index;  ///< Of each emitter.
    std::vector<Fork<One>> forks;
    Cluster<One> root{};
};

/// `brightness` scales each emitter's colour as far as the choice is concerned.
LightTree build_light_tree(std::span<const Emitter<One>> emitters,
                           std::span<const float> brightness);

}  // namespace pluck::renderer
