#include "core/build/round_robin.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include <pluck/error.hpp>

#include "accel/rays/ray_oracle.hpp"
#include "accel/rays/variants.hpp"

namespace pluck::test {
namespace {

accel::BoxBvh round_robin_tree(const Mesh& mesh, const RoundRobinOptions& options = {}) {
    return accel::build_round_robin(mesh, {Builder::round_robin, Traversal::plu_dsa, options});
}

// A small triangle around each point.
Mesh specks_at(const std::vector<Vec3d>& points, double size = 0.01) {
    std::vector<Vec3d> corners;
    for (const Vec3d p : points) {
        corners.insert(corners.end(),
                       {p + Vec3d{size, 0, 0}, p + Vec3d{0, size, 0}, p + Vec3d{-size, -size, 0}});
    }
    return soup_of(corners);
}

std::vector<std::uint32_t> leaf_sizes(const accel::BoxBvh& tree) {
    std::vector<std::uint32_t> sizes;
    for (const auto& node : tree.nodes) {
        if (node.is_leaf()) sizes.push_back(node.count);
    }
    std::ranges::sort(sizes);
    return sizes;
}

std::vector<int> split_axes(const accel::BoxBvh& tree) {
    std::vector<int> axes;
    for (const auto* node = tree.nodes.data(); !node->is_leaf(); node = &tree.nodes[node->first]) {
        axes.push_back(node->axis);
    }
    return axes;
}

Mesh lattice_of_specks(int nx, int ny, int nz) {
    std::vector<Vec3d> points;
    for (int i = 0; i < nx * ny * nz; ++i) {
        const Vec3<int> cell{i % nx, i / nx % ny, i / nx / ny};
        points.push_back(Vec3d(cell));
    }
    return specks_at(points);
}

}  // namespace

TEST_CASE("round robin takes the axes in turn, and skips a skinny one") {
    CHECK(split_axes(round_robin_tree(lattice_of_specks(4, 4, 4), {.leaf_size = 1})) ==
          std::vector{0, 1, 2, 0, 1, 2});
    // Empty nodes are allowed here, so only the skinny rule can pass over z.
    const RoundRobinOptions bare{.leaf_size = 1, .avoid_empty_nodes = false};
    CHECK(split_axes(round_robin_tree(lattice_of_specks(4, 4, 1), bare)) ==
          std::vector{0, 1, 0, 1});
}

TEST_CASE("round robin splits at the middle of the box, not at the median") {
    const auto tree = round_robin_tree(specks_at({{0, 0, 0}, {1, 0, 0}, {4, 0, 0}, {10, 0, 0}}),
                                       {.leaf_size = 3});
    CHECK(leaf_sizes(tree) == std::vector{1u, 3u});
    CHECK(tree.order.back() == 3);
}

TEST_CASE("round robin keeps to its leaf size, with about a node per two triangles at six") {
    Random random(31);
    std::vector<Vec3d> points(5000);
    for (Vec3d& point : points) point = random.direction();
    const Mesh mesh = specks_at(points);
    for (const int leaf_size : {1, 6, 40}) {
        const auto tree = round_robin_tree(mesh, {.leaf_size = leaf_size});
        CHECK(leaf_sizes(tree).front() >= 1);
        CHECK(leaf_sizes(tree).back() == leaf_size);
        if (leaf_size == 6) CHECK(std::abs(tree.nodes.size() / 5000.0 - 0.5) < 0.1);
    }
}

TEST_CASE("an empty child makes round robin try the next axis, and then halve") {
    // The long triangle stretches the box along x, while all centroids stay left of its middle.
    std::vector<Vec3d> corners{{0, 0, 0}, {9, 0, 0}, {0, 1, 0}, {0, 5, 0}, {1, 5, 0}, {0, 6, 0}};
    const Mesh two = soup_of(corners);
    CHECK(split_axes(round_robin_tree(two, {.leaf_size = 1})) == std::vector{1});
    CHECK(leaf_sizes(round_robin_tree(two, {.leaf_size = 1, .avoid_empty_nodes = false})) ==
          std::vector{0u, 1u, 1u});
    CHECK(leaf_sizes(round_robin_tree(specks_at(std::vector<Vec3d>(10)))) == std::vector{5u, 5u});
}

TEST_CASE("round robin makes a leaf of a box that is skinny every way") {
    const Mesh threshold = specks_at(std::vector<Vec3d>(100, {1, 1, 1}), 2e-7);
    CHECK(leaf_sizes(round_robin_tree(threshold)) == std::vector{100u});
    CHECK(leaf_sizes(round_robin_tree(threshold, {.epsilon = 0})).back() <= 6);
}

TEST_CASE("epsilon scales with the magnitude of the coordinates, not with the extent") {
    const Mesh far({{1000, 0, 0}, {1001, 0, 0}, {1000, 1, 0}}, {{0, 1, 2}});
    CHECK(round_robin_tree(far).nodes[0].volume.upper.z * 1e4 == doctest::Approx(5.005));
    CHECK(round_robin_tree(far, {.epsilon = 0}).nodes[0].volume == far.bounds());
}

TEST_CASE("no round-robin setting changes a hit") {
    Random random(32);
    const Mesh mesh = mixed_triangles(random, 400);
    const std::vector<Ray> rays = mixed_rays(random, 192, 1);
    const std::vector<Hit> expected = trace_every_way(RayTree(mesh), rays);
    for (const RoundRobinOptions settings :
         {RoundRobinOptions{1, 0, true}, {255, 1, true}, {2, 5e-7f, false}, {6, 0.01f, false}}) {
        for (const Traversal traversal : all_traversals) {
            const RayTree tree(mesh, {Builder::round_robin, traversal, settings});
            CHECK(tree.stats().depth <= accel::max_tree_depth);
            CHECK(trace_every_way(tree, rays) == expected);
            CHECK(trace_every_way(tree.refitted(mesh), rays) == expected);
        }
    }
}

TEST_CASE("round-robin settings out of range are refused") {
    for (const RoundRobinOptions settings :
         {RoundRobinOptions{0}, {256}, {6, -1e-7f}, {6, 2}, {6, NAN}}) {
        CHECK_THROWS_AS(RayTree(Mesh(), {Builder::round_robin, {}, settings}), InputError);
    }
}

}  // namespace pluck::test
