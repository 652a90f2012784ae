#include "proximity/depth/support_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <pluck/accel/proximity_tree.hpp>

#include "core/topology/weld.hpp"

namespace pluck::accel {
namespace {

// Up to about here, a scan of all corners is faster than a search of the BVH.
constexpr std::size_t most_scanned_triangles = 4096;

class FurthestCorner {
public:
    FurthestCorner(const PreciseLeaves& leaves, Vec3d direction)
        : leaves_(leaves),
          direction_(direction),
          margin_(leaves.tree().reach * 0x1p-19 + leaves.rounding_error()) {}

    Vec3d find() {
        search_node(0);
        return corner_;
    }

private:
    void search_node(std::uint32_t index) {
        const OrientedNode& node = leaves_.tree().nodes[index];
        const Vec3f direction(direction_);
        std::array<float, OrientedNode::width> bounds;
        for (int slot = 0; slot < OrientedNode::width; ++slot) {
            const auto [center, axes, half] = node.box(slot);
            const Vec3f along{dot(axes[0], direction), dot(axes[1], direction),
                              dot(axes[2], direction)};
            bounds[slot] = dot(center, direction) + dot(abs(along), half);
        }
        for (const auto end = bounds.begin() + node.count();;) {
            const auto highest = std::max_element(bounds.begin(), end);
            if (*highest + margin_ <= height_) return;
            *highest = -std::numeric_limits<float>::infinity();
            const auto slot = static_cast<int>(highest - bounds.begin());
            node.holds_leaf(slot) ? search_leaf(node.child[slot]) : search_node(node.child[slot]);
        }
    }

    void search_leaf(std::uint32_t index) {
        for (int lane = 0; lane < OrientedLeaf::width; ++lane) {
            if (leaves_.ids(index)[lane] == no_triangle) return;
            for (const Vec3d& corner : leaves_.triangle(index, lane)) {
                const double height = dot(corner, direction_);
                if (height > height_) corner_ = corner;
                height_ = std::max(height, height_);
            }
        }
    }

    const PreciseLeaves& leaves_;
    Vec3d direction_, corner_;
    double margin_, height_ = -std::numeric_limits<double>::infinity();
};

}  // namespace

SupportMap::SupportMap(const Mesh& mesh, const PreciseLeaves& leaves)
    : leaves_(&leaves), center_(mesh.bounds().center()) {
    if (mesh.triangles().size() > most_scanned_triangles) return;
    std::vector<std::uint32_t> used;
    for (const Triangle& triangle : welded_triangles(mesh)) {
        used.insert(used.end(), triangle.begin(), triangle.end());
    }
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    std::vector<Vec3d> corners(used.size());
    for (std::size_t i = 0; i < used.size(); ++i) corners[i] = mesh.precise_vertex(used[i]);
    blocks_ = in_blocks(corners);
}

Vec3d SupportMap::furthest(Vec3d direction) const {
    return blocks_.empty() ? FurthestCorner(*leaves_, direction).find()
                           : furthest_point(blocks_, direction);
}

}  // namespace pluck::accel
