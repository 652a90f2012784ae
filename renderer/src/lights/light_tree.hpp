// A light BVH over the lights that have a position, for choosing one that matters at a point.
// After Conty Estevez and Kulla, "Importance Sampling of Many Lights with Adaptive Tree
// Splitting" (2018).
#pragma once

#include <span>
#include <vector>

#include "wavefront/work_items.hpp"

namespace pluck::renderer {

/// An area light (one triangle), or a punctual light (a point or spot), which no ray can hit. A
/// punctual light with edges is spread over their triangle, for soft shadows.
template <class T>
struct Emitter {
    T::Vector corner, edge1, edge2;
    T::Vector axis;   ///< A triangle's normal, or where a punctual light points.
    T::Vector color;  ///< A triangle's radiance, or a punctual light's intensity.
    T::Real area;     ///< 0 for a punctual light.
    /// A spot's falloff is the square of `cone_scale * cosine + cone_offset`, clamped to [0, 1].
    T::Real cone_scale, cone_offset;
    T::Real position_error;  ///< As in a WorldTriangle.
    T::Real inverse_range;   ///< 0 if its light goes on for ever.
    T::Real linear_falloff;  ///< 1 if a spot falls off between the same angles, but evenly.
};

/// Bounds on where some emitters are, which way they face, and how bright they are.
template <class T>
struct LightBounds {
    T::Vector center;
    T::Real radius;
    T::Vector axis;
    T::Real cos_theta_o;  ///< Every emitter's axis lies within this angle of the cluster's,
    T::Real cos_theta_e;  ///< and no light leaves further than this from the emitter's.
    T::Real intensity;
    /// Between the cluster's axis and its triangles' normals, weighted by intensity: 1 for a panel,
    /// 1/2 for a dome and 0 for a ball. Negative if any emitter is punctual.
    T::Real mean_cosine;
};

/// Divides a run of emitters in two. Nodes are in depth-first order.
template <class T>
struct LightTreeNode {
    LightBounds<T> left, right;
    T::Real middle;  ///< The first emitter on the right.
};

/// A run of emitters, and the node that divides it if it has more than one.
struct LightSubtree {
    std::uint32_t begin, end, node;
};

struct LightTree {
    static constexpr std::size_t max_subtrees = 14;
    /// Emitter numbers are held in floats, and each costs 200 bytes.
    static constexpr std::size_t max_emitters = 1 << 20;

    std::vector<Emitter<Scalar>> emitters;
    std::vector<std::uint32_t> input_index;  ///< Of each emitter.
    std::vector<LightTreeNode<Scalar>> nodes;
    LightBounds<Scalar> root{};
    /// A cut through the tree, in the emitters' order, that parts those furthest from each other.
    std::vector<LightSubtree> subtrees;
};

/// `brightness` scales each emitter's colour as far as the choice is concerned.
LightTree build_light_tree(std::span<const Emitter<Scalar>> emitters,
                           std::span<const float> brightness);

}  // namespace pluck::renderer
