// The narrow phase. Parts that each have a scale of their own cannot share a tree, and thousands
// of those would not fit in memory. So pairs go in batches, and only a batch's parts have trees.
#include <pluck/scenes/clash.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include <tbb/parallel_for.h>
#include <tbb/parallel_for_each.h>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>

#include "clash/broad_phase.hpp"

namespace pluck {
namespace scenes {
namespace {

struct PairFinding {
    std::optional<Clash> clash;
    std::optional<NestedParts> nested;
};

class NarrowPhase {
public:
    NarrowPhase(const RigidParts& rigid, const ClashOptions& options)
        : rigid_(rigid), options_(options) {}

    ClashReport run(std::vector<BodyPair> pairs) {
        // The pairs of a large prototype go together, so that its tree is seldom built again.
        std::ranges::sort(pairs, {}, [&](BodyPair pair) {
            const auto rank = [&](std::uint32_t part) {
                const std::uint32_t prototype = rigid_.parts[part].prototype;
                return std::pair(rigid_.prototypes[prototype].triangles, prototype);
            };
            return std::pair(std::max(rank(pair.a), rank(pair.b)), pair);
        });
        ClashReport report;
        for (std::span<const BodyPair> left = pairs; !left.empty();) {
            const std::span<const BodyPair> batch = left.first(build_trees_for(left));
            std::vector<PairFinding> findings(batch.size());
            tbb::parallel_for(std::size_t{0}, batch.size(),
                              [&](std::size_t i) { findings[i] = examine(batch[i]); });
            for (const auto& [clash, nested] : findings) {
                if (clash) report.clashes.push_back(*clash);
                if (nested) report.nested.push_back(*nested);
            }
            left = left.subspan(batch.size());
        }
        return report;
    }

private:
    using Trees = std::map<std::uint32_t, std::optional<ProximityTree>>;

    /// For as many of the first pairs as the budget allows, and at least one. Returns how many.
    std::size_t build_trees_for(std::span<const BodyPair> pairs) {
        Trees needed;
        std::size_t count = 0;
        for (std::uint64_t triangles = 0;
             count < pairs.size() && triangles <= rigid_.triangle_budget; ++count) {
            for (const std::uint32_t part : {pairs[count].a, pairs[count].b}) {
                const std::uint32_t prototype = rigid_.parts[part].prototype;
                if (needed.contains(prototype)) continue;
                needed.emplace(prototype, trees_[prototype]);
                triangles += rigid_.prototypes[prototype].triangles;
            }
        }
        trees_ = std::move(needed);
        tbb::parallel_for_each(trees_, [&](Trees::value_type& entry) {
            if (!entry.second) entry.second.emplace(rigid_.mesh_of(rigid_.prototypes[entry.first]));
        });
        return count;
    }

    PairFinding examine(BodyPair pair) const {
        const RigidPart &a = rigid_.parts[pair.a], &b = rigid_.parts[pair.b];
        const ProximityTree &tree_a = trees_.at(a.prototype).value(),
                            &tree_b = trees_.at(b.prototype).value();
        // Meshes that are apart are at least the least normal double apart.
        const double touching = std::max(a.error + b.error, std::numeric_limits<double>::min());
        DistanceRequest request{.max_distance = std::max(options_.clearance, touching),
                                .stop_below = touching,
                                .options = {.solid = true}};
        DistanceResult gap = distance(tree_a, a.pose, tree_b, b.pose, request);

        PairFinding finding;
        const bool a_is_outer = gap.triangles.a == no_triangle;
        if (a_is_outer != (gap.triangles.b == no_triangle)) {
            request.options.solid = false;
            const DistanceResult of_surfaces = distance(tree_a, a.pose, tree_b, b.pose, request);
            if (of_surfaces.distance >= touching) {
                finding.nested = {a_is_outer ? pair.b : pair.a, a_is_outer ? pair.a : pair.b,
                                  !has_inside(a_is_outer ? tree_a : tree_b)};
            }
            if (!finding.nested || !options_.solid) gap = of_surfaces;
        }
        if (std::isfinite(gap.distance)) {
            finding.clash = {pair.a, pair.b, gap.distance < touching ? 0 : gap.distance,
                             gap.point_a, gap.point_b};
        }
        return finding;
    }

    const RigidParts& rigid_;
    const ClashOptions& options_;
    /// By prototype.
    Trees trees_;
};

}  // namespace
}  // namespace scenes

ClashReport find_clashes(const Scene& scene, const ClashOptions& options) {
    if (!(options.clearance >= 0)) throw InputError("the clearance is negative or not a number");
    const scenes::RigidParts rigid = scenes::rigid_parts_of(scene);
    ClashReport report =
        scenes::NarrowPhase(rigid, options).run(scenes::candidate_pairs(rigid, options.clearance));
    std::ranges::sort(report.clashes, {},
                      [](const Clash& c) { return BodyPair{c.part_a, c.part_b}; });
    std::ranges::sort(report.nested, {}, [](const NestedParts& n) {
        return BodyPair{std::min(n.inner, n.outer), std::max(n.inner, n.outer)};
    });
    return report;
}

}  // namespace pluck
