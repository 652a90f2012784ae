// The expanding polytope algorithm (van den Bergen, 2001). Moving B by t leaves the hulls touching
// just if t lies in their Minkowski difference A - B, so the least move goes to its nearest face. A
// polytope inside the difference grows at its own nearest face until that is one of the difference.
//
// Offsets have a sign here, so the polytope need not hold zero at first and no GJK has to run: it
// grows towards zero until it does, or until a direction shows a gap.
#include "proximity/depth/hull_depth.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "proximity/common/pair_query.hpp"
#include "proximity/depth/polytope.hpp"
#include "proximity/motion/separation.hpp"

namespace pluck::accel {
namespace {

// A unit vector square to `edge`, in the plane of `other` if there is one.
Vec3d across(Vec3d edge, Vec3d other) {
    Vec3d normal = unit_or_zero(common_normal(edge, other));
    if (normal == Vec3d{} || std::abs(dot(normal, edge)) > length(edge) / 2) {
        normal = {};
        normal[(longest_axis(edge) + 1) % 3] = 1;
    }
    return normalize(cross(normal, edge));
}

// Kept from one query to the next, for its memory.
struct ExpansionScratch {
    Polytope polytope;
    std::vector<Vec3d> corners_a;  // for each of the polytope's points
};

class Expansion {
public:
    Expansion(const SupportMap& a, const SupportMap& b, const Transform& b_to_a, double reach,
              ExpansionScratch& scratch)
        : a_(a),
          b_(b),
          b_to_a_(b_to_a),
          tolerance_(reach * 0x1p-44),
          grid_shift_(std::ldexp(12, std::ilogb(reach))),
          polytope_(scratch.polytope),
          corners_a_(scratch.corners_a) {}

    HullDepth run() {
        if (!start()) return best_;
        for (;;) {
            const std::uint32_t index = polytope_.take_nearest();
            const Polytope::Face& face = polytope_.faces()[index];
            const Support next = support(face.normal);
            if (next.height < 0) return best_;
            if (next.height <= face.offset + 2 * tolerance_) {
                return {next.height, face.normal, witness(face)};
            }
            corners_a_.push_back(next.corner_a);
            polytope_.add(next.point, index, best_.depth + 2 * tolerance_);
        }
    }

private:
    struct Support {
        Vec3d point, corner_a;
        double height;
    };

    Support support(Vec3d direction) {
        const Vec3d a = a_.furthest(direction);
        const Vec3d b = b_to_a_.point(b_.furthest(-inverse_rotated(b_to_a_, direction)));
        const double height = dot(a - b, direction);
        if (height < best_.depth) best_ = {height, direction};
        // Adding and taking away rounds to a grid, on which differences are exact.
        const Vec3d shift{grid_shift_, grid_shift_, grid_shift_};
        return {(a - b + shift) - shift, a, height};
    }

    // Finds a tetrahedron, unless the hulls are apart or their difference is flat. Either way the
    // best direction so far is then the answer.
    bool start() {
        Vec3d direction = unit_or_zero(b_to_a_.point(b_.center()) - a_.center());
        if (direction == Vec3d{}) direction = {0, 0, 1};
        std::array<Support, 4> found{support(direction)};
        const Vec3d first = found[0].point;
        for (int count = 1; count < 4; ++count) {
            if (best_.depth < 0) return false;
            // Square to the points so far. The side on which zero lies is the more useful.
            if (dot(first, direction) > 0) direction = -direction;
            const auto rises_along = [&](Vec3d up) {
                found[count] = support(up);
                return found[count].height - dot(first, up) > 4 * tolerance_;
            };
            if (!rises_along(direction) && !rises_along(-direction)) return false;

            const Vec3d edge = found[1].point - first;
            direction = count == 1 ? across(edge, first)
                                   : normalize(common_normal(edge, found[2].point - first));
        }
        polytope_.reset({found[0].point, found[1].point, found[2].point, found[3].point},
                        tolerance_);
        corners_a_.clear();
        for (const Support& corner : found) corners_a_.push_back(corner.corner_a);
        return true;
    }

    // The weights of a face's corners at the foot of zero on its plane.
    Vec3d weights_at_foot(const Polytope::Face& face) const {
        const std::span points = polytope_.points();
        const Vec3d foot = face.normal * face.offset;
        const auto [i, j, k] = face.corners;
        const Vec3d p = points[i] - foot, q = points[j] - foot, r = points[k] - foot;
        const Vec3d areas{dot(cross(q, r), face.normal), dot(cross(r, p), face.normal),
                          dot(cross(p, q), face.normal)};
        const double whole = areas.x + areas.y + areas.z;
        return whole > 0 ? areas / whole : Vec3d{1, -1e300, 0};
    }

    // The foot may lie in another face of the same plane.
    Vec3d witness(const Polytope::Face& nearest) const {
        Triangle corners = nearest.corners;
        Vec3d weights = weights_at_foot(nearest);
        for (const Polytope::Face& face : polytope_.faces()) {
            if (max_component(-weights) <= 0) break;
            if (face.removed || face.offset > nearest.offset + 2 * tolerance_) continue;
            if (dot(face.normal, nearest.normal) < 1 - 0x1p-40) continue;
            const Vec3d other = weights_at_foot(face);
            if (max_component(-other) >= max_component(-weights)) continue;
            weights = other;
            corners = face.corners;
        }
        weights = max(weights, {});
        return (corners_a_[corners[0]] * weights.x + corners_a_[corners[1]] * weights.y +
                corners_a_[corners[2]] * weights.z) /
               (weights.x + weights.y + weights.z);
    }

    const SupportMap &a_, &b_;
    const Transform& b_to_a_;
    double tolerance_, grid_shift_;
    Polytope& polytope_;
    std::vector<Vec3d>& corners_a_;
    HullDepth best_{std::numeric_limits<double>::infinity()};
};

}  // namespace

HullDepth hull_depth(const SupportMap& a, const SupportMap& b, const Transform& b_to_a,
                     double reach) {
    thread_local ExpansionScratch scratch;
    return Expansion(a, b, b_to_a, reach, scratch).run();
}

}  // namespace pluck::accel
