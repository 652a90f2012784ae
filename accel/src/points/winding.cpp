#include "points/winding.hpp"

#include <cmath>
#include <numbers>

#include "fitting/principal_axes.hpp"

namespace pluck::accel {
namespace {

// Van Oosterom and Strackee's formula gives half of each angle as that of a complex number.
double leaf_solid_angle(const OrientedLeaf& leaf, Vec3d point) {
    double sum = 0;
    for (int i = 0; i < std::ssize(leaf.triangles()); ++i) {
        const auto [p, q, r] = leaf.triangle(i);
        const Vec3d a = p - point, b = q - point, c = r - point;
        const double la = length(a), lb = length(b), lc = length(c);
        sum += std::atan2(dot(a, cross(b, c)),
                          la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
    }
    return 2 * sum;
}

}  // namespace

WindingNumbers::WindingNumbers(const OrientedTree& tree, const Box3f& bounds)
    : tree_(tree), bounds_{Vec3d(bounds.lower), Vec3d(bounds.upper)}, dipoles_(tree.node_count) {
    for (auto node = static_cast<std::uint32_t>(tree.node_count); node-- > 0;) {
        for (int slot = 0; slot < tree.nodes[node].count(); ++slot) {
            dipoles_[node][slot] = summarize(node, slot);
        }
    }
}

WindingNumbers::Dipole WindingNumbers::summarize(std::uint32_t node_index, int slot) const {
    const OrientedNode& node = tree_.nodes[node_index];
    const Obb<float> box = node.box(slot);
    Dipole sum;
    Vec3d shift;
    const auto add = [&](Vec3d center, Vec3d moment, double area) {
        shift += (center - Vec3d(box.center)) * area;
        sum.moment += moment;
        sum.area += area;
    };
    if (node.holds_leaf(slot)) {
        const OrientedLeaf& leaf = tree_.leaves[node.child[slot]];
        for (int i = 0; i < std::ssize(leaf.triangles()); ++i) {
            const auto [a, b, c] = leaf.triangle(i);
            const Vec3d moment = cross(b - a, c - a) * 0.5;
            add((a + b + c) / 3.0, moment, length(moment));
        }
    } else {
        for (const Dipole& part : dipoles_[node.child[slot]]) {
            add(part.center, part.moment, part.area);
        }
    }
    if (sum.area > 0) shift = shift / sum.area;
    sum.center = Vec3d(box.center) + shift;
    const Vec3d furthest = abs(along(box.axes, shift)) + Vec3d(box.half_size);
    sum.square_radius = dot(furthest, furthest);
    return sum;
}

double WindingNumbers::solid_angle(std::uint32_t node_index, Vec3d point, double far) const {
    const OrientedNode& node = tree_.nodes[node_index];
    double sum = 0;
    for (int slot = 0; slot < OrientedNode::width; ++slot) {
        const Dipole& dipole = dipoles_[node_index][slot];
        if (dipole.area == 0) continue;
        const Vec3d offset = dipole.center - point;
        const double square = dot(offset, offset);
        if (square > far * dipole.square_radius) {
            sum += dot(offset, dipole.moment) / (square * std::sqrt(square));
        } else if (node.holds_leaf(slot)) {
            sum += leaf_solid_angle(tree_.leaves[node.child[slot]], point);
        } else {
            sum += solid_angle(node.child[slot], point, far);
        }
    }
    return sum;
}

bool WindingNumbers::inside(Vec3d point) const {
    if (!is_finite(point) || min(max(point, bounds_.lower), bounds_.upper) != point) return false;
    // A dipole's error falls with the square of its distance. Nearly every point is near enough to
    // a whole turn for the first estimate to do; those by a hole get better ones.
    double turns = 0;
    for (const double far : {4.0, 32.0, 1024.0}) {
        turns = std::abs(solid_angle(0, point, far)) / (4 * std::numbers::pi);
        if (std::abs(turns - 0.5) > 1.4 / far) break;
    }
    return turns > 0.5;
}

}  // namespace pluck::accel
