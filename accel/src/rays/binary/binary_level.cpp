#include "rays/binary/binary_level.hpp"

#include <tbb/parallel_for.h>

#include <array>
#include <utility>

#include "core/build/depth.hpp"
#include "core/geometry/box_area.hpp"
#include "core/geometry/padding.hpp"
#include "rays/binary/box_tests.hpp"

namespace pluck::accel {

BinaryLevel::BinaryLevel(BoxBvh tree)
    : storage_(make_pages<BoxNode>(1 + tree.nodes.size())),
      count_(tree.nodes.size()),
      order_(std::move(tree.order)) {
    tbb::parallel_for(std::size_t{0}, count_, [&](std::size_t i) {
        storage_[1 + i] = tree.nodes[i];
        storage_[1 + i].volume = padded(tree.nodes[i].volume);
    });
}

void BinaryLevel::visit_candidates(const ThickRay& thick, CandidateVisitor& visitor) const {
    const Ray& ray = thick.ray;
    const int backwards = direction_class(ray.direction);
    SlabTest test(ray);
    test.end_at(ray.t_max);
    const auto meets = [&](const Box3f& box) {
        const Vec3f margin{thick.radius, thick.radius, thick.radius};
        Offsets offsets = offsets_to<0>({box.lower - margin, box.upper + margin}, thick.ray.origin);
        for (int axis = 0; axis < 3; ++axis) {
            if (backwards >> axis & 1) {
                offsets.near[axis] = -std::exchange(offsets.far[axis], -offsets.near[axis]);
            }
        }
        return test.hits(offsets);
    };
    std::array<std::uint32_t, max_tree_depth + 2> stack{};
    for (std::size_t size = 1; size > 0;) {
        const BoxNode& node = nodes()[stack[--size]];
        if (!meets(node.volume)) continue;
        if (node.is_leaf()) {
            for (const std::uint32_t id : ids(node)) test.end_at(visitor.visit(id));
        } else {
            const std::uint32_t swap = backwards >> node.axis & 1;
            stack[size++] = node.first + (1 - swap);
            stack[size++] = node.first + swap;
        }
    }
}

BinaryLevel BinaryLevel::refitted(const Mesh& moved) const {
    BoxBvh tree{{nodes(), nodes() + count_}, order_};
    // Children come after their parents, so they are done first.
    for (auto node = tree.nodes.rbegin(); node != tree.nodes.rend(); ++node) {
        node->volume = {};
        if (node->is_leaf()) {
            for (const std::uint32_t id : ids(*node)) {
                for (const Vec3f corner : moved.corners(id)) node->volume.extend(corner);
            }
        } else {
            node->volume.extend(tree.nodes[node->first].volume);
            node->volume.extend(tree.nodes[node->first + 1].volume);
        }
    }
    return BinaryLevel(std::move(tree));
}

RayTreeStats BinaryLevel::stats(const std::function<double(std::uint32_t)>& cost_of) const {
    double weighted_tests = 0;
    for (const BoxNode& node : std::span(nodes(), count_)) {
        double tests = node.is_leaf() ? 0 : 2;
        if (node.is_leaf()) {
            for (const std::uint32_t id : ids(node)) tests += cost_of(id);
        }
        weighted_tests += tests * surface_area(node.volume);
    }
    const double root_area = surface_area(nodes()->volume);
    return {.nodes = count_,
            .bytes = (1 + count_) * sizeof(BoxNode) + order_.size() * sizeof(std::uint32_t),
            .depth = depth_below(nodes()),
            .sah_cost = root_area > 0 ? 1 + weighted_tests / root_area : 0};
}

}  // namespace pluck::accel
