#include <pluck/accel/proximity.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "core/topology/weld.hpp"
#include "proximity/queries/model.hpp"
#include "proximity/queries/pair_stream.hpp"

namespace pluck {
namespace {

accel::SelfContact self_contact_rule(const Mesh& mesh, const SelfCollisionOptions& options) {
    std::optional<double> tolerance = options.tolerance;
    if (tolerance) tolerance = accel::PairQuery(mesh, {}, mesh, {}).contact_limit(*tolerance);
    return {tolerance, accel::rounding_noise(mesh)};
}

// All the pairs, unless there are `most` or more: then any that many.
std::vector<TrianglePair> find_self_pairs(const accel::ProximityModel& model,
                                          const accel::SelfContact& rule, std::size_t most) {
    if (model.empty()) return {};
    const accel::WideProximityBvh& wide = model.wide();
    const accel::PairQuery placed(model.mesh(), {}, model.mesh(), {});
    const auto nodes = static_cast<std::uint32_t>(wide.tree().node_count);
    constexpr std::uint32_t run = 32;
    std::vector<TrianglePair> pairs;
    std::atomic<bool> enough = false;
    std::mutex mutex;
    tbb::parallel_for(0u, nodes, run, [&](std::uint32_t first) {
        if (enough.load(std::memory_order_relaxed)) return;
        accel::CollisionQuery query(placed, rule, most, std::nullopt);
        wide.collide_siblings({first, std::min(first + run, nodes)}, query);
        const std::vector<TrianglePair> found = query.take_pairs();
        const std::scoped_lock lock(mutex);
        pairs.insert(pairs.end(), found.begin(), found.end());
        enough.store(pairs.size() >= most, std::memory_order_relaxed);
    });
    return accel::sorted(std::move(pairs));
}

}  // namespace

std::vector<TrianglePair> self_intersections(const ProximityTree& tree) {
    return find_self_pairs(accel::ProximityModel::of(tree), {0.0, 0}, CollisionRequest{}.max_pairs);
}

bool touches_itself(const ProximityTree& tree, const SelfCollisionOptions& options) {
    const accel::SelfContact rule = self_contact_rule(tree.mesh(), options);
    return !find_self_pairs(accel::ProximityModel::of(tree), rule, 1).empty();
}

bool visit_self_contacts(const ProximityTree& tree, const SelfCollisionOptions& options,
                         const PairVisitor& visit) {
    const accel::ProximityModel& whole = accel::ProximityModel::of(tree);
    const accel::SelfContact rule = self_contact_rule(tree.mesh(), options);
    const auto find = [&](const ProximityTree& run, std::uint32_t first, std::size_t most) {
        const accel::ProximityModel& part = accel::ProximityModel::of(run);
        if (&part == &whole) return find_self_pairs(whole, rule, most);
        accel::CollisionQuery query({part.mesh(), {}, whole.mesh(), {}}, rule, most, first);
        part.wide().collide(whole.wide(), query);
        return accel::sorted(query.take_pairs());
    };
    return accel::stream_pairs(tree, proximity_presets().front().name, find, visit);
}

}  // namespace pluck
