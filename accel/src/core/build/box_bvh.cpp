#include "core/build/box_bvh.hpp"

#include <limits>
#include <optional>

#include <pluck/error.hpp>

#include "core/build/binned_sah.hpp"
#include "core/build/reinsertion.hpp"
#include "core/build/round_robin.hpp"
#include "core/build/spatial_sah.hpp"
#include "core/build/top_down.hpp"
#include "core/geometry/box_area.hpp"

namespace pluck::accel {
namespace {

// Also splits a group that would fit a leaf, if that takes a fair share of all rays off it. A wall
// and a floor, say, make two flat boxes in place of one as large as the room.
struct TightLeaves {
    std::uint32_t max_size;
    double least_saving;  // of area

    std::optional<Split<BinnedSah::Group>> divide(BinnedSah& rule,
                                                  const BinnedSah::Group& group) const {
        if (group.range.size() > max_size) return rule.split(group);
        const double most_left = surface_area(group.volume) - least_saving;
        if (most_left <= 0) return std::nullopt;
        const auto split = rule.split(group);
        const double left = surface_area(split.left.volume) + surface_area(split.right.volume);
        return left < most_left ? std::optional(split) : std::nullopt;
    }
};

BoxBvh build_sah(const Mesh& mesh, bool wide) {
    BinnedSah rule(mesh, simd_leaf_size);
    constexpr double fair_share = 0.0005;
    const double least_saving = wide ? fair_share * surface_area(rule.root().volume)
                                     : std::numeric_limits<double>::infinity();
    return build_top_down(rule, TightLeaves{simd_leaf_size, least_saving});
}

BoxBvh build_sbvh(const Mesh& mesh) {
    SpatialSah rule(mesh, simd_leaf_size);
    return build_top_down(rule, SizeLimit{simd_leaf_size});
}

}  // namespace

BoxBvh build_box_bvh(const Mesh& mesh, const RayTreeOptions& options) {
    const bool wide = is_wide(options.traversal);
    switch (options.builder) {
        case Builder::round_robin:
            return build_round_robin(mesh, options);
        case Builder::sah:
        case Builder::sbvh: {
            BoxBvh tree =
                options.builder == Builder::sah ? build_sah(mesh, wide) : build_sbvh(mesh);
            if (wide) reinsert_large_subtrees(tree);
            return tree;
        }
    }
    throw InputError("unknown builder");
}

BoxBvh build_box_bvh(std::span<const Box3f> boxes) {
    BinnedSah rule(boxes, 1);
    return build_top_down(rule, SizeLimit{1});
}

}  // namespace pluck::accel
