// Runs a check on every way there is to build and traverse a ray BVH.
#pragma once

#include <doctest/doctest.h>

#include <array>
#include <vector>

#include <pluck/accel/ray_tree.hpp>

#include "support/isas.hpp"

namespace pluck::test {

inline constexpr std::array all_builders{Builder::round_robin, Builder::sah, Builder::sbvh};
inline constexpr std::array all_traversals{
    Traversal::wide,      Traversal::compact, Traversal::smits_mul_cls, Traversal::smits_dist,
    Traversal::smits_dsa, Traversal::plu_cls, Traversal::plu_dsa};

/// Calls `check(tree)` for the tree that `build(options)` gives for each builder and traversal,
/// and with each instruction set for the traversals that depend on it.
template <class Build, class Check>
void for_each_built_tree(const Build& build, const Check& check) {
    for (const Builder builder : all_builders) {
        for (const Traversal traversal : all_traversals) {
            INFO("builder ", static_cast<int>(builder), ", traversal ",
                 static_cast<int>(traversal));
            const RayTree tree = build(RayTreeOptions{.builder = builder, .traversal = traversal});
            if (traversal == Traversal::wide || traversal == Traversal::compact) {
                for_each_isa([&] { check(tree); });
            } else {
                check(tree);
            }
        }
    }
}

template <class Check>
void for_each_tree(const Mesh& mesh, const Check& check) {
    for_each_built_tree([&](const RayTreeOptions& options) { return RayTree(mesh, options); },
                        check);
}

/// The nearest hits, having checked that batches, packets, single rays and `occluded` all agree.
inline std::vector<Hit> trace_every_way(const RayTree& tree, const std::vector<Ray>& rays) {
    std::vector<Hit> hits(rays.size()), coherent(rays.size());
    std::vector<std::uint8_t> flags(rays.size()), coherent_flags(rays.size());
    tree.intersect(rays, hits);
    tree.intersect(rays, coherent, {.coherent = true});
    tree.occluded(rays, flags);
    tree.occluded(rays, coherent_flags, {.coherent = true});
    int disagreements = 0;
    for (std::size_t i = 0; i < rays.size(); ++i) {
        const bool hit = static_cast<bool>(hits[i]);
        disagreements += coherent[i] != hits[i] || tree.intersect(rays[i]) != hits[i] ||
                         flags[i] != hit || coherent_flags[i] != hit ||
                         tree.occluded(rays[i]) != hit;
    }
    CHECK(disagreements == 0);
    return hits;
}

}  // namespace pluck::test
