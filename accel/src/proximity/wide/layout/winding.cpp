#include "proximity/wide/layout/winding.hpp"

#include <cmath>
#include <cstdlib>
#include <numbers>

#include "proximity/volumes/fitting/principal_axes.hpp"

namespace pluck::accel {

struct WindingNumbers::Moments {
    double area = 0;
    Vec3d place, normal;  // each weighted by area

    void add(const Moments& other) {
        area += other.area;
        place += other.place;
        normal += other.normal;
    }

    static Moments of(const WindingNumbers& winding, std::uint32_t leaf) {
        Moments sum;
        for (int i = 0; i < OrientedLeaf::width; ++i) {
            const auto [a, b, c] = winding.leaves().triangle(leaf, i);
            const Vec3d moment = cross(b - a, c - a) * (0.5 * winding.weights(leaf)[i]);
            sum.add({length(moment), (a + b + c) * (length(moment) / 3), moment});
        }
        return sum;
    }
};

WindingNumbers::WindingNumbers(const PreciseLeaves& leaves, const Mesh& mesh,
                               std::span<const std::int8_t> weights)
    : tree_(leaves.tree()),
      leaves_(leaves),
      weights_(tree_.leaf_count),
      unit_(tree_.reach > 0 ? 1 / tree_.reach : 1),
      dipoles_(tree_.node_count) {
    const Vec3d margin = Vec3d{1, 1, 1} * mesh.rounding_error();
    bounds_ = {Vec3d(mesh.bounds().lower) - margin, Vec3d(mesh.bounds().upper) + margin};
    for (std::size_t leaf = 0; leaf < weights_.size(); ++leaf) {
        std::ranges::transform(tree_.leaves[leaf].triangles(), weights_[leaf].begin(),
                               [&](std::uint32_t id) { return static_cast<float>(weights[id]); });
    }
    summarize(0);
}

WindingNumbers::Moments WindingNumbers::summarize(std::uint32_t node_index) {
    const OrientedNode& node = tree_.nodes[node_index];
    DipoleNode& dipoles = dipoles_[node_index];
    std::ranges::fill(dipoles.center[0], 2.0f);  // outside the unit ball
    Moments sum;
    for (int slot = 0, count = node.count(); slot < count; ++slot) {
        const std::uint32_t child = node.child[slot];
        const Moments part = node.holds_leaf(slot) ? Moments::of(*this, child) : summarize(child);
        if (part.area == 0) continue;
        sum.add(part);
        const Obb<float> box = node.box(slot);
        const Vec3d center = part.place / part.area;
        const Vec3d furthest =
            abs(along(box.axes, center - Vec3d(box.center))) + Vec3d(box.half_size);
        // The padding keeps whatever is far well beyond the rounding of a point to floats.
        const double radius = (length(furthest) + leaves_.rounding_error()) * unit_ + 0x1p-18;
        set_column(dipoles.center, slot, Vec3f(center * unit_));
        set_column(dipoles.moment, slot, Vec3f(part.normal * (unit_ * unit_)));
        dipoles.square_radius[slot] = static_cast<float>(radius * radius);
    }
    return sum;
}

double WindingNumbers::turns(Vec3d point) const {
    return solid_angle(point, 32) / (4 * std::numbers::pi);
}

bool WindingNumbers::surrounds(Vec3d point) const {
    return is_finite(point) && min(max(point, bounds_.lower), bounds_.upper) == point;
}

std::optional<int> WindingNumbers::whole_turns(Vec3d point, double clearance) const {
    if (!surrounds(point)) return 0;
    // The shortest way out of the box passes the fewest nodes.
    const Vec3d below = point - bounds_.lower, above = bounds_.upper - point;
    const Vec3d way_out = min(below, above);
    int axis = way_out.x < way_out.y ? 0 : 1;
    if (way_out.z < way_out[axis]) axis = 2;
    Vec3d direction;
    direction[axis] = below[axis] < above[axis] ? -1 : 1;
    const std::optional<int> count = crossings(point, direction, clearance);
    return count ? std::optional(std::abs(*count)) : std::nullopt;
}

double WindingNumbers::turns_near_half(Vec3d point) const {
    if (!surrounds(point)) return 0;
    // A dipole's error falls with the square of its distance. Nearly every point is near enough to
    // a whole turn for the first estimate to do; those by a hole get better ones.
    double turns = 0;
    for (const float far : {4.0f, 32.0f, 1024.0f}) {
        turns = std::abs(solid_angle(point, far)) / (4 * std::numbers::pi);
        if (std::abs(turns - 0.5) > 1.4 / far) break;
    }
    return turns;
}

}  // namespace pluck::accel
