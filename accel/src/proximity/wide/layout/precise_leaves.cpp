#include "proximity/wide/layout/precise_leaves.hpp"

#include <tbb/parallel_for.h>

namespace pluck::accel {

PreciseLeaves::PreciseLeaves(const OrientedBvh& tree, const Mesh& mesh)
    : tree_(tree), rounding_error_(mesh.rounding_error()) {
    if (!mesh.has_doubles()) return;
    doubles_ = make_pages<DoubleLeaf>(tree.leaf_count);
    tbb::parallel_for(std::size_t{0}, tree.leaf_count, [&](std::size_t leaf) {
        const auto ids = tree.leaves[leaf].triangles();
        for (std::size_t lane = 0; lane < OrientedLeaf::width; ++lane) {
            doubles_[leaf].ids[lane] = tree.leaves[leaf].ids[lane];
            const Corners corners = mesh.precise_corners(ids[lane < ids.size() ? lane : 0]);
            for (int i = 0; i < 3; ++i) {
                for (int axis = 0; axis < 3; ++axis) {
                    doubles_[leaf].corners[i][axis][lane] = corners[i][axis];
                }
            }
        }
    });
}

Corners PreciseLeaves::triangle(std::uint32_t leaf, int lane) const {
    if (!doubles_) return tree_.leaves[leaf].triangle(lane);
    const auto corner = [&](int i) {
        const auto& [x, y, z] = doubles_[leaf].corners[i];
        return Vec3d{x[lane], y[lane], z[lane]};
    };
    return {corner(0), corner(1), corner(2)};
}

}  // namespace pluck::accel
