// Generalised winding numbers: near triangles by their solid angles, and far subtrees as dipoles,
// after Barill and others, "Fast Winding Numbers for Soups and Clouds" (2018).
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include <pluck/accel/box.hpp>

#include "proximity/wide/layout/precise_leaves.hpp"

namespace pluck::accel {

/// How the triangles under each slot of an `OrientedNode` act on a distant point, with lengths
/// scaled by the tree's `unit`. An empty slot is far from every point, and has no moment.
struct alignas(32) DipoleNode {
    float center[3][OrientedNode::width];      ///< Of their area.
    float moment[3][OrientedNode::width];      ///< The sum of their normals times their areas.
    float square_radius[OrientedNode::width];  ///< Of the box, around `center`.
};

/// Points are relative to the mesh's origin.
class WindingNumbers {
public:
    /// Refers to the leaves, which must outlive it. Each triangle counts `weights[id]` times.
    WindingNumbers(const PreciseLeaves& leaves, const Mesh& mesh,
                   std::span<const std::int8_t> weights);

    /// How often the surface winds around the point, to within about 0.05.
    double turns(Vec3d point) const;

    /// The size of that: only roughly where it is far from one half, and the better the nearer.
    /// Zero beyond the mesh's box, and for a point that is not finite.
    double turns_near_half(Vec3d point) const;

    /// The same for a surface with no rim, and sooner: the signed count of a ray's crossings.
    /// Nothing if the ray passes within `clearance` of an edge, where there may be a crack, or
    /// starts as near to a triangle.
    std::optional<int> whole_turns(Vec3d point, double clearance) const;

    const OrientedBvh& tree() const { return tree_; }
    const PreciseLeaves& leaves() const { return leaves_; }
    /// Of a leaf's triangles; zero for its spare lanes.
    const float* weights(std::uint32_t leaf) const { return weights_[leaf].data(); }
    const DipoleNode& dipoles(std::uint32_t node) const { return dipoles_[node]; }

    /// Scales the mesh into the unit ball, so that a float can hold the cube of any length in it.
    double unit() const { return unit_; }

private:
    struct Moments;

    Moments summarize(std::uint32_t node);

    /// A subtree is far if its squared distance is `far` times its squared radius.
    double solid_angle(Vec3d point, float far) const;

    /// The direction is a coordinate axis, either way.
    std::optional<int> crossings(Vec3d origin, Vec3d direction, double clearance) const;

    bool surrounds(Vec3d point) const;

    const OrientedBvh& tree_;
    const PreciseLeaves& leaves_;
    std::vector<std::array<float, OrientedLeaf::width>> weights_;
    Box3d bounds_;
    double unit_;
    std::vector<DipoleNode> dipoles_;
};

}  // namespace pluck::accel
