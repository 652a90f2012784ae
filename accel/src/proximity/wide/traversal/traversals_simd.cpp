#include "proximity/wide/layout/wide_proximity_bvh.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "proximity/wide/traversal/traversals_simd.cpp"
#include <hwy/foreach_target.h>

#include "proximity/wide/traversal/crossing_traversal_inl.hpp"
#include "proximity/wide/traversal/distance_traversal_inl.hpp"
#include "proximity/wide/traversal/point_traversal_inl.hpp"
#include "proximity/wide/traversal/single_point_inl.hpp"
#include "proximity/wide/traversal/winding_traversal_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

void traverse_for_collision(const OrientedBvh& a, const OrientedBvh& b, CollisionQuery& query) {
    const TreePair trees(a, b, query);
    if (!query.all_pairs()) return find_first_contact(trees, {}, query);
    find_contacts_below(trees, frontiers_at_roots(trees), query);
}

void traverse_for_self_contact(const OrientedBvh& tree, Range nodes, CollisionQuery& query) {
    find_contacts_among_siblings(TreePair(tree, tree, query), nodes, query);
}

void traverse_for_distance(const OrientedBvh& a, const OrientedBvh& b, DistanceQuery& query) {
    const TreePair trees(a, b, query);
    // Gaps give no guidance where boxes overlap, and looking for contact costs little.
    find_first_contact(trees, {}, query);
    if (!query.done()) DistanceTraversal(trees, query).run();
}

HWY_NOINLINE void traverse_for_block(const PreciseLeaves& leaves, std::span<const Vec3d> points,
                                     double max_distance, std::span<ClosestPoint> results) {
    PointTraversal traversal(leaves, points, max_distance);
    traversal.run();
    for (std::size_t i = 0; i < points.size(); ++i) results[i] = traversal.result(i);
}

void traverse_for_points(const PreciseLeaves& leaves, std::span<const Vec3d> points,
                         double max_distance, std::span<ClosestPoint> results) {
    if (points.size() == 1 && leaves.tree().leaf_count > 1) {
        SinglePointTraversal traversal(leaves, points[0], max_distance);
        if (traversal.run()) {
            results[0] = traversal.result();
            return;
        }
    }
    traverse_for_block(leaves, points, max_distance, results);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::accel {

HWY_EXPORT(traverse_for_collision);
HWY_EXPORT(traverse_for_distance);
HWY_EXPORT(traverse_for_self_contact);
HWY_EXPORT(traverse_for_points);
HWY_EXPORT(traverse_for_solid_angle);
HWY_EXPORT(traverse_for_crossings);

void WideProximityBvh::collide(const ProximityBvh& other, CollisionQuery& query) const {
    const OrientedBvh& other_tree = static_cast<const WideProximityBvh&>(other).tree_;
    HWY_DYNAMIC_DISPATCH(traverse_for_collision)(tree_, other_tree, query);
}

void WideProximityBvh::distance(const ProximityBvh& other, DistanceQuery& query) const {
    const OrientedBvh& other_tree = static_cast<const WideProximityBvh&>(other).tree_;
    HWY_DYNAMIC_DISPATCH(traverse_for_distance)(tree_, other_tree, query);
}

void WideProximityBvh::collide_siblings(Range nodes, CollisionQuery& query) const {
    HWY_DYNAMIC_DISPATCH(traverse_for_self_contact)(tree_, nodes, query);
}

void WideProximityBvh::closest_points(const PreciseLeaves& leaves, std::span<const Vec3d> points,
                                      double max_distance, std::span<ClosestPoint> results) {
    HWY_DYNAMIC_DISPATCH(traverse_for_points)(leaves, points, max_distance, results);
}

double WindingNumbers::solid_angle(Vec3d point, float far) const {
    return HWY_DYNAMIC_DISPATCH(traverse_for_solid_angle)(*this, point, far);
}

std::optional<int> WindingNumbers::crossings(Vec3d origin, Vec3d direction,
                                             double clearance) const {
    return HWY_DYNAMIC_DISPATCH(traverse_for_crossings)(*this, origin, direction, clearance);
}

}  // namespace pluck::accel
#endif
