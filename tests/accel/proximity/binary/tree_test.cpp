// What the papers' presets promise beyond right answers, which the proximity tests check.
#include <doctest/doctest.h>

#include <string>

#include <pluck/accel/proximity.hpp>
#include <pluck/accel/runtime.hpp>

#include "core/build/binary_bvh.hpp"
#include "proximity/binary/binary_presets.hpp"
#include "support/random.hpp"

namespace pluck::accel {
namespace {

// A wavy sheet of 2 n^2 triangles.
Mesh wavy_sheet(std::uint32_t n) {
    std::vector<Vec3f> vertices;
    std::vector<Triangle> triangles;
    for (std::uint32_t i = 0; i < (n + 1) * (n + 1); ++i) {
        const std::uint32_t column = i % (n + 1), row = i / (n + 1);
        const float x = 2.0F * column / n - 1, y = 2.0F * row / n - 1;
        vertices.push_back({x, y, 0.2F * std::sin(4 * x) * std::cos(3 * y)});
        if (column == n || row == n) continue;
        triangles.insert(triangles.end(), {{i, i + 1, i + n + 2}, {i, i + n + 2, i + n + 1}});
    }
    return {vertices, triangles};
}

// The work of finding all pairs, summed over seeded poses.
ProximityCost crossing_cost(const Mesh& mesh, std::string_view preset) {
    const ProximityTree tree(mesh, preset);
    test::Random random(8);
    ProximityCost total;
    for (int pose = 0; pose < 8; ++pose) {
        const ProximityCost cost = collide(tree, {}, tree, random.rotation(), {true}).cost;
        total.volume_tests += cost.volume_tests;
        total.triangle_tests += cost.triangle_tests;
        total.triangle_volume_tests += cost.triangle_volume_tests;
    }
    return total;
}

}  // namespace

TEST_CASE("the layouts take the bytes that the papers state") {
    const Mesh mesh = wavy_sheet(10);
    const auto bytes = [&](std::string_view preset) {
        return ProximityTree(mesh, preset).stats().bytes;
    };
    constexpr std::size_t inner = 199, all = 399;
    CHECK_EQ(bytes("aabb"), 28 * all);
    CHECK_EQ(bytes("aabb-noleaf"), 32 * inner);
    CHECK_EQ(bytes("aabb-quantized"), 16 * all);
    CHECK_EQ(bytes("aabb-quantized-noleaf"), 20 * inner);
    CHECK_EQ(bytes("scb-quantized"), 32 * all);
    CHECK_LT(bytes("rss-sa-chain"), 0.6 * bytes("rss-sa"));
    CHECK_LT(bytes("rss-sa-chain8"), bytes("rss-sa-chain"));
}

TEST_CASE("the counters show what each variant saves") {
    const Mesh mesh = wavy_sheet(15);  // not a power of two, so leaves lie at different depths
    const ProximityCost standard = crossing_cost(mesh, "aabb");
    const ProximityCost no_leaf = crossing_cost(mesh, "aabb-noleaf");
    CHECK_EQ(standard.triangle_volume_tests, 0);
    CHECK_GT(no_leaf.triangle_volume_tests, 0);
    CHECK_LT(no_leaf.volume_tests, standard.volume_tests);
    CHECK_GT(crossing_cost(mesh, "aabb-lite").volume_tests, standard.volume_tests);
    CHECK_GT(crossing_cost(mesh, "aabb-noleaf-lite").triangle_tests, no_leaf.triangle_tests);

    const ProximityCost scb = crossing_cost(mesh, "scb");
    const ProximityCost sphere = crossing_cost(mesh, "sphere");
    CHECK_LT(scb.volume_tests, sphere.volume_tests);
    CHECK_LT(crossing_cost(mesh, "obb").volume_tests, sphere.volume_tests);
    CHECK_LT(crossing_cost(mesh, "scb-quantized").volume_tests, 1.01 * scb.volume_tests);
}

TEST_CASE("binary BVHs are the same for any number of threads") {
    const Mesh mesh = wavy_sheet(36);  // enough for the builder to spawn tasks
    for (const char* preset : {"rss-sa-chain", "scb"}) {
        const ProximityCost parallel = crossing_cost(mesh, preset);
        const ThreadLimit one(1);
        const ProximityCost serial = crossing_cost(mesh, preset);
        CHECK_EQ(serial.volume_tests, parallel.volume_tests);
        CHECK_EQ(serial.triangle_tests, parallel.triangle_tests);
    }
}

TEST_CASE("binary BVHs stay shallow over copies of a triangle and over growing gaps") {
    const Mesh copies({{0, 0, 1}, {1, 0, 1}, {0, 1, 1}}, std::vector<Triangle>(512, {0, 1, 2}));
    const Mesh neighbour({{-1, 0, 0}, {-2, 0, 0}, {-1, 1, 0}}, {{0, 1, 2}});
    std::vector<Vec3f> vertices;
    std::vector<Triangle> triangles;
    for (std::uint32_t k = 0; k < 200; ++k) {
        const auto x = static_cast<float>(std::pow(1.2, k));
        vertices.insert(vertices.end(), {{x, 0, 0}, {x, 1, 0}, {x, 0, 1}});
        triangles.push_back({3 * k, 3 * k + 1, 3 * k + 2});
    }
    const Mesh growing(vertices, triangles);

    for (const PresetEntry& entry : binary_presets()) {
        const std::string preset(entry.preset.name);
        CAPTURE(preset);
        CHECK_LE(ProximityTree(copies, preset).stats().depth, 9);
        const ProximityTree tree(growing, preset);
        CHECK_LE(tree.stats().depth, max_tree_depth);
        CHECK_EQ(distance(tree, {}, ProximityTree(neighbour, preset), {}).distance, 2);
    }
}

}  // namespace pluck::accel
