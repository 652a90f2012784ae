#include <doctest/doctest.h>

#include <utility>

#include <pluck/error.hpp>

#include "accel/rays/ray_oracle.hpp"
#include "accel/rays/variants.hpp"

namespace pluck::test {
namespace {

// Coordinates are about 1, so this is some twenty roundings.
constexpr double float_blur = 3e-6;

std::vector<RayVerdict> verdicts_for(const Mesh& mesh, const std::vector<Ray>& rays) {
    std::vector<RayVerdict> verdicts;
    verdicts.reserve(rays.size());
    for (const Ray& ray : rays) verdicts.emplace_back(mesh, ray, float_blur);
    return verdicts;
}

int count_wrong(const std::vector<RayVerdict>& verdicts, const std::vector<Hit>& hits) {
    int wrong = 0;
    for (std::size_t i = 0; i < hits.size(); ++i) wrong += !verdicts[i].accepts(hits[i]);
    return wrong;
}

}  // namespace

TEST_CASE("every ray tree gives brute force's hits, and all give the same bits") {
    for (const int count : {0, 1, 2, 3, 4, 5, 33, 3000}) {
        CAPTURE(count);
        Random random(count);
        const Mesh mesh = mixed_triangles(random, count);
        const std::vector<Ray> rays = mixed_rays(random, 448, 8);
        const auto verdicts = verdicts_for(mesh, rays);
        if (count == 3000) CHECK(std::ranges::count_if(verdicts, &RayVerdict::must_hit) > 400);
        const std::vector<Hit> first = trace_every_way(RayTree(mesh), rays);
        CHECK(count_wrong(verdicts, first) == 0);
        for_each_tree(mesh,
                      [&](const RayTree& tree) { CHECK(trace_every_way(tree, rays) == first); });
    }
}

TEST_CASE("a filter makes rays pass through the triangles it turns down") {
    Random random(11);
    const Mesh mesh = mixed_triangles(random, 900);
    std::vector<Triangle> kept(mesh.triangles().begin(), mesh.triangles().end());
    for (std::size_t i = 0; i < kept.size(); i += 2) kept[i] = {0, 0, 0};
    const Mesh odd_ones({mesh.vertices().begin(), mesh.vertices().end()}, kept);
    const std::vector<Ray> rays = mixed_rays(random, 256, 2);
    const std::vector<Hit> expected = trace_every_way(RayTree(odd_ones), rays);
    CHECK(count_wrong(verdicts_for(odd_ones, rays), expected) == 0);

    for_each_tree(mesh, [&](const RayTree& tree) {
        std::vector<Hit> offered, hits(rays.size());
        const TraceOptions options{true, [&](const Hit& hit) {
                                       offered.push_back(hit);
                                       return hit.triangle % 2 == 1;
                                   }};
        tree.intersect(rays, hits, options);
        CHECK(hits == expected);
        CHECK(std::ranges::all_of(hits, [&](const Hit& hit) {
            return !hit || std::ranges::find(offered, hit) != offered.end();
        }));
        std::vector<std::uint8_t> flags(rays.size());
        tree.occluded(rays, flags, options);
        CHECK(std::ranges::equal(flags, expected, {}, {},
                                 [](const Hit& hit) { return hit ? 1 : 0; }));
    });
}

TEST_CASE("a refitted tree answers for the moved mesh, and leaves the old tree as it was") {
    Random random(12);
    const Mesh mesh = mixed_triangles(random, 700);
    std::vector<Vec3f> vertices(mesh.vertices().begin(), mesh.vertices().end());
    for (Vec3f& vertex : vertices)
        vertex += Vec3f(random.in_cube(0.1)) + Vec3f{vertex.y * 0.2f, 0, 0};
    const Mesh moved(vertices, {mesh.triangles().begin(), mesh.triangles().end()});
    const std::vector<Ray> rays = mixed_rays(random, 256, 2);
    const auto before = verdicts_for(mesh, rays), after = verdicts_for(moved, rays);
    for_each_tree(mesh, [&](const RayTree& tree) {
        CHECK(count_wrong(after, trace_every_way(tree.refitted(moved), rays)) == 0);
        CHECK(count_wrong(before, trace_every_way(tree, rays)) == 0);
    });
    CHECK_THROWS_AS(RayTree(mesh).refitted(Mesh()), InputError);
}

TEST_CASE("a tree over instances gives the hits of the same triangles laid out in full") {
    Random random(13);
    const Mesh far_mesh({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}, {4e6, 0, 0});
    const std::vector<Mesh> meshes{mixed_triangles(random, 60), Mesh(), mixed_triangles(random, 3),
                                   far_mesh};
    std::vector<MeshInstance> instances;
    std::vector<Vec3d> corners;
    std::vector<std::uint32_t> first_triangle;
    for (std::uint32_t i = 0; i < 70; ++i) {
        const Mesh& mesh = meshes[i % 4];
        Transform map =
            random.rotation() * Transform{{0.3, 0, 0}, {0, i % 3 ? 0.4 : -0.2, 0}, {0, 0.1, 0.3}};
        map.translation = random.in_cube(0.8) - map.vector(mesh.origin());
        instances.push_back({i % 4, map});
        first_triangle.push_back(static_cast<std::uint32_t>(corners.size() / 3));
        for (const Vec3f vertex : mesh.vertices())
            corners.push_back(map.point(mesh.origin() + Vec3d(vertex)));
    }
    // A second copy of each ties with the first everywhere, and must never be the answer.
    const std::vector<MeshInstance> originals = instances;
    instances.insert(instances.end(), originals.begin(), originals.end());

    const std::vector<Ray> rays = mixed_rays(random, 448, 2);
    const auto verdicts = verdicts_for(soup_of(corners), rays);
    CHECK(std::ranges::count_if(verdicts, &RayVerdict::must_hit) > 20);
    const auto build = [&](const RayTreeOptions& options) {
        return RayTree(meshes, instances, options);
    };
    for_each_built_tree(build, [&](const RayTree& tree) {
        std::vector<Hit> hits = trace_every_way(tree, rays);
        for (Hit& hit : hits) {
            if (hit) hit.triangle += first_triangle.at(std::exchange(hit.instance, 0));
        }
        CHECK(count_wrong(verdicts, hits) == 0);

        tree.intersect(rays, hits, {.filter = [](const Hit& hit) { return hit.instance >= 70; }});
        for (Hit& hit : hits) {
            if (hit) hit.triangle += first_triangle.at(std::exchange(hit.instance, 0) - 70);
        }
        CHECK(count_wrong(verdicts, hits) == 0);
    });
}

TEST_CASE("instances cost memory per instance and not per triangle") {
    Random random(14);
    const std::vector<Mesh> meshes{mixed_triangles(random, 2000)};
    std::vector<MeshInstance> instances(500);
    for (MeshInstance& instance : instances) instance.transform.translation = random.in_cube(20);
    CHECK(RayTree(meshes, instances).stats().bytes < RayTree(meshes[0]).stats().bytes + 500 * 256);
}

TEST_CASE("bad instances and batches are refused") {
    Random random(15);
    const std::vector<Mesh> meshes{mixed_triangles(random, 2)};
    const auto tree_of = [&](const MeshInstance& instance) {
        return RayTree(meshes, {&instance, 1});
    };
    CHECK_THROWS_WITH_AS(tree_of({1, {}}), "instance 0: there is no mesh 1", InputError);
    CHECK_THROWS_AS(tree_of({0, {.y = {0, 0, 0}}}), InputError);
    CHECK_THROWS_AS(tree_of({0, {.x = {1e30, 0, 0}}}), InputError);
    CHECK_THROWS_AS(tree_of({}).refitted(meshes[0]), InputError);
    CHECK_FALSE(RayTree(meshes, {}).intersect(Ray{.direction = {1, 0, 0}}));
    std::array<Ray, 2> rays;
    std::array<Hit, 1> hits;
    CHECK_THROWS_AS(tree_of({}).intersect(rays, hits), InputError);
}

TEST_CASE("a tree is the same for any number of threads") {
    Random random(16);
    const Mesh mesh = mixed_triangles(random, 20000);
    for (const Builder builder : all_builders) {
        const RayTreeStats parallel = RayTree(mesh, {.builder = builder}).stats();
        const ThreadLimit one(1);
        const RayTreeStats serial = RayTree(mesh, {.builder = builder}).stats();
        CHECK(serial.nodes == parallel.nodes);
        CHECK(serial.sah_cost == parallel.sah_cost);
    }
}

TEST_CASE("spatial splits lower the cost of long triangles within their budget") {
    Random random(17);
    const Mesh mesh = mixed_triangles(random, 5000);
    const RayTreeStats plain = RayTree(mesh).stats(),
                       cut = RayTree(mesh, {.builder = Builder::sbvh}).stats();
    CHECK(cut.sah_cost < 0.95 * plain.sah_cost);
    CHECK(cut.bytes < 1.7 * plain.bytes);
}

}  // namespace pluck::test
