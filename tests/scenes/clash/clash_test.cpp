#include <pluck/scenes/clash.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

#include <doctest/doctest.h>

#include <pluck/accel/proximity.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/primitives.hpp>

#include "clash/broad_phase.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

using PartDistances = std::map<std::pair<std::uint32_t, std::uint32_t>, double>;
constexpr double unbounded = std::numeric_limits<double>::infinity();

Shape boxes_shape(const std::vector<Box3d>& boxes) {
    scenes::MeshBuilder builder;
    for (const Box3d& box : boxes) scenes::add_box(builder, box);
    return builder.take_shape();
}

Shape ball_shape(int frequency) {
    scenes::MeshBuilder builder;
    scenes::add_sphere(builder, {0.2, 0, 0}, 0.5, frequency);
    return builder.take_shape();
}

Transform stretched(Vec3d scale, Vec3d shift = {}) {
    return {{scale.x, 0, 0}, {0, scale.y, 0}, {0, 0, scale.z}, shift};
}

/// Each part by itself, with every corner taken to the world.
std::vector<ProximityTree> world_trees(const Scene& scene) {
    std::vector<std::vector<Vec3d>> corners(part_count(scene));
    for (std::uint32_t i = 0; i < scene.instances.size(); ++i) {
        const Mesh& mesh = scene.shapes[scene.instances[i].mesh].mesh;
        const Transform& map = scene.instances[i].transform;
        for (std::uint32_t k = 0; k < mesh.triangles().size(); ++k) {
            for (const Vec3d& corner : mesh.precise_corners(k))
                corners.at(part_of(scene, i, k)).push_back(map.point(mesh.origin() + corner));
        }
    }
    std::vector<ProximityTree> trees;
    for (const std::vector<Vec3d>& positions : corners) {
        std::vector<Triangle> triangles;
        for (std::uint32_t i = 0; i < positions.size(); i += 3)
            triangles.push_back({i, i + 1, i + 2});
        trees.emplace_back(Mesh::from_positions(positions, triangles));
    }
    return trees;
}

PartDistances over_all_pairs(const std::vector<ProximityTree>& trees, const ClashOptions& options) {
    PartDistances found;
    for (std::uint32_t a = 0; a < trees.size(); ++a) {
        for (std::uint32_t b = a + 1; b < trees.size(); ++b) {
            const double gap =
                distance(trees[a], {}, trees[b], {}, {.options = {.solid = options.solid}})
                    .distance;
            if (gap == 0 || gap < options.clearance) found[{a, b}] = gap;
        }
    }
    return found;
}

void check_clashes(const ClashReport& report, const PartDistances& expected, double error) {
    REQUIRE(report.clashes.size() == expected.size());
    auto wanted = expected.begin();
    for (const auto& [a, b, gap, point_a, point_b] : report.clashes) {
        CHECK(std::pair(a, b) == wanted->first);
        CHECK((gap == 0) == (wanted->second == 0));
        CHECK(std::abs(gap - wanted->second) <= error);
        CHECK(std::abs(length(point_b - point_a) - gap) <= error);
        ++wanted;
    }
}

/// Rigid, scaled, mirrored and sheared instances. Some are two parts, and some share one.
Scene jumble_of_parts(std::uint64_t seed, Vec3d center) {
    Random random(seed);
    Scene scene;
    scene.shapes = {ball_shape(1),
                    boxes_shape({{{0, 0, 0}, {1, 0.3, 0.2}}, {{0, 0.5, 0}, {0.2, 1, 0.2}}}),
                    boxes_shape({{{40, 40, 40}, {41, 41, 41}}})};
    const Transform stretches[] = {{},
                                   stretched({-1, 1, 1}),
                                   stretched({2.5, 2.5, 2.5}),
                                   stretched({0.1, 0.1, -0.2}),
                                   {{1, 0, 0}, {0.7, 1, 0}, {0, -0.4, 0.5}, {}}};
    const auto new_part = [&] {
        scene.part_names.emplace_back();
        return static_cast<std::uint32_t>(scene.part_names.size() - 1);
    };
    for (std::uint32_t i = 0; i < 40; ++i) {
        const std::uint32_t shape = random.below(3);
        Transform map = Transform{.translation = center + random.in_cube(1.8)} * random.rotation() *
                        stretches[random.below(5)];
        if (shape == 2) map = map * Transform{.translation = {-40.5, -40.5, -40.5}};
        scene.instances.push_back({shape, map});
        const auto count = static_cast<std::uint32_t>(scene.shapes[shape].mesh.triangles().size());
        const std::uint32_t first_end = shape == 1 && i % 2 == 0 ? 12 : count;
        scene.part_runs.push_back({i, 0, first_end, i % 7 == 6 ? random.below(5) : new_part()});
        if (first_end < count) scene.part_runs.push_back({i, first_end, count, new_part()});
    }
    return scene;
}

TEST_CASE("clash: agrees with all pairs, however parts are placed, also far from zero") {
    std::size_t nested = 0;
    for (const auto& [seed, away, error] :
         {std::tuple(1, 0.0, 1e-12), {2, 0, 1e-12}, {3, 5e6, 1e-8}}) {
        const Scene scene = jumble_of_parts(seed, {away, -away, 0});
        const std::vector<ProximityTree> trees = world_trees(scene);
        const std::size_t only_inside =
            over_all_pairs(trees, {.solid = true}).size() - over_all_pairs(trees, {}).size();
        for (const ClashOptions options : {ClashOptions{}, {0.3}, {0.3, true}, {unbounded}}) {
            const ClashReport report = find_clashes(scene, options);
            check_clashes(report, over_all_pairs(trees, options), error);
            CHECK(report.nested.size() == only_inside);
        }
        nested += only_inside;
    }
    CHECK(nested > 0);
}

TEST_CASE("clash: touching is exact in the file's own coordinates, and the clearance is strict") {
    for (const double away : {0.0, 4.5e6}) {
        const Mesh cubes = boxes_shape({{{0, 0, 0}, {1, 1, 1}},
                                        {{1, 0, 0}, {2, 1, 1}},
                                        {{2, 0, 0}, {3, 1, 1}},
                                        {{0, 1.5, 0}, {0.5, 2, 1}}})
                               .mesh;
        std::vector<Vec3d> positions;
        for (const Vec3f& vertex : cubes.vertices())
            positions.push_back(Vec3d(vertex) + Vec3d{away, 0, 0});
        for (std::size_t i = 16; i < 24; ++i)
            positions[i].x = std::nextafter(positions[i].x, unbounded);
        Scene scene;
        scene.add({Mesh::from_positions(positions,
                                        {cubes.triangles().begin(), cubes.triangles().end()})});
        split_parts(scene);
        CHECK(part_count(scene) == 3);  // the first two have corners in common
        scene.part_names.resize(4);
        scene.part_runs = {{0, 0, 12, 0}, {0, 12, 24, 1}, {0, 24, 36, 2}, {0, 36, 48, 3}};
        const double hair = std::nextafter(away + 2, unbounded) - (away + 2);
        check_clashes(find_clashes(scene), {{{0, 1}, 0}}, 0);
        check_clashes(find_clashes(scene, {0.5}), {{{0, 1}, 0}, {{1, 2}, hair}}, 1e-15);
        CHECK(find_clashes(scene, {0.5001}).clashes.size() == 3);
    }
}

TEST_CASE("clash: a stack of blocks still touches when it is turned and scaled") {
    Random random(4);
    Scene scene{.shapes = {boxes_shape({{{0, 0, 0}, {10, 10, 10}}})}};
    const Transform place = Transform{.translation = {30, 7, -900}} * random.rotation() *
                            stretched({0.001, 0.001, 0.001});
    PartDistances expected;
    for (std::uint32_t i = 0; i < 30; ++i) {
        scene.instances.push_back({0, place * Transform{.translation = {0, 10.0 * i, 0}}});
        if (i > 0) expected[{i - 1, i}] = 0;
    }
    const ClashReport report = find_clashes(scene);
    check_clashes(report, expected, 1e-11);
    CHECK(report.nested.empty());
}

TEST_CASE("clash: a part in another is reported, unless it lies in a cavity") {
    Scene scene;
    scene.add(boxes_shape({{{4, 4, 4}, {5, 5, 5}}}));
    scene.add(boxes_shape({{{-9, 0, 0}, {0, 9, 9}}}), stretched({-1, 1, 1}));
    const ClashReport report = find_clashes(scene);
    CHECK(report.clashes.empty());
    REQUIRE(report.nested.size() == 1);
    CHECK(
        (report.nested[0].inner == 0 && report.nested[0].outer == 1 && !report.nested[0].in_doubt));
    check_clashes(find_clashes(scene, {5}), {{{0, 1}, 4}}, 0);
    check_clashes(find_clashes(scene, {5, true}), {{{0, 1}, 0}}, 0);

    scene.add(boxes_shape({{{8, 1, 1}, {1, 8, 8}}}));  // faces inwards
    scene.part_names = {"ball", "shell"};
    scene.part_runs = {{0, 0, 12, 0}, {1, 0, 12, 1}, {2, 0, 12, 1}};
    check_clashes(find_clashes(scene, {5, true}), {{{0, 1}, 3}}, 0);
}

Transform rounded_to_floats(const Transform& t) {
    return {Vec3d(Vec3f(t.x)), Vec3d(Vec3f(t.y)), Vec3d(Vec3f(t.z)), t.translation};
}

TEST_CASE(
    "clash: instances share prototypes, also with matrices of floats, and far ones are no pair") {
    Random random(5);
    Scene scene{.shapes = {ball_shape(6)}};
    for (int i = 0; i < 1000; ++i) {
        scene.instances.push_back(
            {0, Transform{.translation = {10.0 * i, 0, 0}} * random.rotation() *
                    (i % 2 ? stretched({1, -2, 0.5}) : Transform{})});
    }
    CHECK(scenes::rigid_parts_of(scene).prototypes.size() <= 4);
    for (MeshInstance& instance : scene.instances)
        instance.transform = rounded_to_floats(instance.transform);
    const scenes::RigidParts rigid = scenes::rigid_parts_of(scene);
    CHECK(rigid.prototypes.size() <= 4);
    CHECK(std::ranges::max(rigid.parts, {}, &scenes::RigidPart::error).error < 2e-6);
    CHECK(scenes::candidate_pairs(rigid, 1).empty());
}

TEST_CASE("clash: parts that each have their own scale are right across batches") {
    // Octahedra of known width, made heavy with triangles that are points.
    std::vector<Triangle> faces{{0, 2, 4}, {2, 1, 4}, {1, 3, 4}, {3, 0, 4},
                                {2, 0, 5}, {1, 2, 5}, {3, 1, 5}, {0, 3, 5}};
    faces.resize(2000, {2, 2, 2});
    Scene scene{
        .shapes = {
            {Mesh({{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}, faces)}}};
    PartDistances expected;
    const auto radius = [](std::uint32_t i) { return 1 + i / 1000.0; };
    for (std::uint32_t i = 0; i < 120; ++i) {
        scene.instances.push_back({0, stretched({radius(i), 1, 1}, {2.5 * i, 0, 0})});
        if (i > 0) expected[{i - 1, i}] = 2.5 - radius(i - 1) - radius(i);
    }
    REQUIRE(scenes::rigid_parts_of(scene).triangle_budget < triangle_count(scene));
    check_clashes(find_clashes(scene, {0.6}), expected, 1e-12);
}

TEST_CASE("clash: splitting keeps names, instances and the bounds of parts") {
    Scene scene;
    scene.add(
        boxes_shape({{{0, 0, 0}, {1, 1, 1}}, {{3, 0, 0}, {4, 1, 1}}, {{1, 1, 1}, {2, 2, 2}}}));
    scene.instances.push_back({});
    scene.part_names = {"a", "b"};
    scene.part_runs = {{0, 0, 36, 0}, {1, 0, 6, 0}, {1, 6, 36, 1}};
    split_parts(scene);
    CHECK(scene.part_names == std::vector<std::string>{"a", "a#2", "a#3", "b", "b#2"});
    CHECK(scene.part_runs == std::vector<PartRun>{{0, 0, 12, 0},
                                                  {0, 12, 24, 1},
                                                  {0, 24, 36, 0},
                                                  {1, 0, 6, 2},
                                                  {1, 6, 12, 3},
                                                  {1, 12, 24, 4},
                                                  {1, 24, 36, 3}});
}

TEST_CASE("clash: empty and degenerate parts are fine, and unsound scenes are refused") {
    CHECK(find_clashes({}).clashes.empty());
    Scene scene;
    scene.add({});
    scene.add({Mesh({{1, 0.5, 0.5}}, {{0, 0, 0}})});
    scene.add(boxes_shape({{{0, 0, 0}, {1, 1, 1}}}));
    check_clashes(find_clashes(scene), {{{1, 2}, 0}}, 0);

    CHECK_THROWS_AS(find_clashes(scene, {-1}), InputError);
    scene.part_names = {"a"};
    for (const PartRun run : {PartRun{3, 0, 1, 0}, {2, 0, 13, 0}, {2, 0, 12, 1}, {2, 5, 4, 0}}) {
        scene.part_runs = {run};
        CHECK_THROWS_AS(find_clashes(scene), InputError);
    }
    scene.part_runs.clear();
    scene.instances[2].transform.x = {};
    CHECK_THROWS_AS(find_clashes(scene), InputError);
}

}  // namespace
}  // namespace pluck::test
