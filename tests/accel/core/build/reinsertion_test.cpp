#include "core/build/reinsertion.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <utility>
#include <vector>

#include <pluck/accel/ray_tree.hpp>

#include "accel/rays/ray_oracle.hpp"
#include "core/build/depth.hpp"
#include "core/geometry/box_area.hpp"

namespace pluck::test {
namespace {

using accel::BoxBvh;

// A binary traversal's tree gets neither reinsertion nor tight leaves.
BoxBvh plain_sah_tree(const Mesh& mesh) {
    return accel::build_box_bvh(mesh, {.traversal = Traversal::plu_dsa});
}

struct TreeContents {
    double inner_area = 0;
    int loose_boxes = 0;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> leaves;

    explicit TreeContents(const BoxBvh& tree) {
        visit(tree, 0);
        std::ranges::sort(leaves);
    }

    void visit(const BoxBvh& tree, std::uint32_t index) {
        const auto& node = tree.nodes[index];
        if (node.is_leaf()) {
            leaves.emplace_back(node.first, std::uint32_t{node.count});
            return;
        }
        Box3f both = tree.nodes[node.first].volume;
        both.extend(tree.nodes[node.first + 1].volume);
        loose_boxes += both.lower != node.volume.lower || both.upper != node.volume.upper;
        inner_area += accel::surface_area(node.volume);
        visit(tree, node.first);
        visit(tree, node.first + 1);
    }
};

// Small triangles in the cube from -1 to 1, with a large one for every 300.
std::vector<Vec3d> clutter_and_panels() {
    Random random(51);
    std::vector<Vec3d> corners;
    for (int i = 0; i < 12'000; ++i) {
        const Vec3d a = random.in_cube();
        const double reach = i % 300 == 0 ? 1.5 : 0.01;
        corners.insert(corners.end(), {a, a + random.in_cube(reach), a + random.in_cube(reach)});
    }
    return corners;
}

TEST_CASE("reinsertion lowers the area of a tree, and keeps its leaves and its boxes exact") {
    BoxBvh tree = plain_sah_tree(soup_of(clutter_and_panels()));
    CHECK(tree.depth == accel::depth_below(tree.nodes.data()));
    const TreeContents before(tree);
    accel::reinsert_large_subtrees(tree);
    const TreeContents after(tree);
    CHECK(after.inner_area < 0.95 * before.inner_area);
    CHECK(after.leaves == before.leaves);
    CHECK(after.loose_boxes == 0);
    CHECK(accel::depth_below(tree.nodes.data()) <= tree.depth);
}

TEST_CASE("reinsertion leaves a tree alone that is at the depth limit") {
    BoxBvh tree = plain_sah_tree(soup_of(clutter_and_panels()));
    tree.depth = accel::max_tree_depth;
    const double area = TreeContents(tree).inner_area;
    accel::reinsert_large_subtrees(tree);
    CHECK(TreeContents(tree).inner_area == area);
}

TEST_CASE("reinsertion does not bury a subject among the tiles of a vast ground") {
    std::vector<Vec3d> corners = clutter_and_panels();
    for (int row = -8; row < 8; ++row) {
        for (int column = -8; column < 8; ++column) {
            const Vec3d a{500.0 * column, -3, 500.0 * row};
            corners.insert(corners.end(), {a, a + Vec3d{500, 0, 0}, a + Vec3d{0, 0, 500}});
        }
    }
    BoxBvh tree = plain_sah_tree(soup_of(corners));
    const auto depth_of_subject = [&] {
        int depth = 0;
        for (std::uint32_t index = 0; max_component(tree.nodes[index].volume.size()) > 10;
             ++depth) {
            const std::uint32_t left = tree.nodes[index].first;
            index = tree.nodes[left].volume.upper.y > 0 ? left : left + 1;
        }
        return depth;
    };
    const int before = depth_of_subject();
    accel::reinsert_large_subtrees(tree);
    CHECK(depth_of_subject() == before);
}

TEST_CASE("a wall and a floor get a leaf each, so that a ray between them tests neither") {
    const Mesh corner({{0, 0, 0}, {1, 0, 0}, {1, 0, 1}, {0, 0, 1}, {0, 1, 0}, {1, 1, 0}},
                      std::vector<Triangle>{{0, 1, 2}, {0, 2, 3}, {0, 1, 5}, {0, 5, 4}});
    const std::vector<Ray> rays{{{-1, 0.5f, 0.5f}, 0, {1, 0, 0}}};
    std::vector<RayCost> costs(1);
    RayTree(corner).measure(rays, costs);
    CHECK(costs[0].triangle_tests == 0);
}

}  // namespace
}  // namespace pluck::test
