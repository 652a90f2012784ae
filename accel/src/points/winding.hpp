// Generalised winding numbers: near triangles by their solid angles, and far subtrees as dipoles,
// after Barill and others, "Fast Winding Numbers for Soups and Clouds" (2018).
#pragma once

#include <array>
#include <vector>

#include <pluck/accel/box.hpp>

#include "oriented/oriented_tree.hpp"

namespace pluck::accel {

/// Points are relative to the mesh's origin.
class WindingNumbers {
public:
    /// Refers to the tree, which must outlive it.
    WindingNumbers(const OrientedTree& tree, const Box3f& bounds);

    bool inside(Vec3d point) const;

private:
    // How the triangles under one slot of a node look from afar.
    struct Dipole {
        Vec3d center;  // of their area
        Vec3d moment;  // the sum of their normals times their areas
        double area = 0;
        double square_radius = 0;  // of the box, around `center`
    };

    Dipole summarize(std::uint32_t node, int slot) const;

    /// A subtree is far if its squared distance is `far` times its squared radius.
    double solid_angle(std::uint32_t node, Vec3d point, double far) const;

    const OrientedTree& tree_;
    Box3d bounds_;
    std::vector<std::array<Dipole, OrientedNode::width>> dipoles_;
};

}  // namespace pluck::accel
