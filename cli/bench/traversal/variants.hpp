// Timing builders and traversals on one scene.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <pluck/renderer/options.hpp>

#include "bench/measure/timing.hpp"

namespace pluck::bench {

struct Variant {
    Builder builder;
    Traversal traversal;

    friend bool operator==(Variant, Variant) = default;
};

struct VariantResult {
    Variant variant;
    double build_seconds = 0;
    RayTreeStats tree;
    Timing timing;  ///< Of the whole picture, shading included.
    std::uint64_t rays = 0;
    double box_tests = 0, triangle_tests = 0;  ///< Per ray.
    /// Whether every pixel has the same bits as in the picture that was finished first.
    bool same_image = true;
};

/// Renders `scene` with each variant in turn, `repeats` times over. If the BVHs would not fit in
/// memory together, as many as do fit take turns.
std::vector<VariantResult> time_variants(const std::shared_ptr<const Scene>& scene,
                                         const RenderOptions& options,
                                         std::span<const Variant> variants, int repeats);

}  // namespace pluck::bench
