#include <array>
#include <vector>

#include <pluck/accel/box.hpp>
#include <pluck/accel/closest_point.hpp>
#include <pluck/accel/mesh.hpp>
#include <pluck/accel/proximity.hpp>
#include <pluck/accel/proximity_tree.hpp>
#include <pluck/accel/ray.hpp>
#include <pluck/accel/ray_tree.hpp>
#include <pluck/accel/runtime.hpp>
#include <pluck/accel/transform.hpp>
#include <pluck/accel/vec.hpp>

#include "expect.hpp"

namespace {

using namespace pluck;

// Programs keep rays and hits in arrays that they share with other code.
static_assert(sizeof(Ray) == 32 && sizeof(Hit) == 20);
static_assert(static_cast<int>(Builder::sbvh) == 2 && static_cast<int>(Traversal::plu_dsa) == 6);
static_assert(static_cast<int>(Isa::neon) == 4 && static_cast<int>(TriangleTest::simd16) == 4);

Mesh tetrahedron() {
    return {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
            {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}};
}

void use_vectors() {
    Vec3d a{1, 2, 2};
    const Vec3<double> b{.x = 0, .y = 0, .z = 1};
    expect(dot(a, b) == 2 && length(a) == 3 && cross(a, b) == Vec3d{2, -1, 0} && a[1] == 2);
    expect(normalize(2.0 * b) == b && min(a, b) == b && max(a, b) == a && abs(-a) == a);
    ((a += b) -= b) *= 2;
    expect(max_component(a * b / 2.0 + b - b) == 2 && is_finite(a) && Vec3f(a) == Vec3f{2, 4, 4});

    Box3d box;
    expect(box.empty() && Box3f().empty());
    box.extend(a);
    box.extend(Box<double>{{0, 0, 0}, {1, 1, 1}});
    expect(box == Box3d{.lower = {0, 0, 0}, .upper = a} && box.center() * 2.0 == box.size());

    const Transform moved{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, b};
    expect(moved == Transform{.x = {1, 0, 0}, .y = {0, 1, 0}, .z = {0, 0, 1}, .translation = b});
    expect(inverse(moved) * moved == Transform{} && determinant(moved) == 1);
    expect(rotation_from_quaternion(0, 0, 1, 0).vector(a) == Vec3d{-2, -4, 4});
    expect(transformed(box, moved).upper == moved.point(a));
}

void use_meshes() {
    const std::vector<Vec3d> positions{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
    const Mesh mesh = Mesh::from_positions(positions, {Triangle{0, 1, 2}});
    expect(mesh.vertices().size() == 3 && mesh.triangles().size() == 1 && Mesh().bounds().empty());
    expect(mesh.corners(0)[1] == Vec3f{1, 0, 0} && mesh.origin() == Mesh::origin_for({}));
    expect(Mesh({{0, 0, 0}}, {{0, 0, 0}}, {1, 2, 3}).origin() == Vec3d{1, 2, 3});
    expect(Mesh::max_triangles >= 250'000'000 && Mesh::max_coordinate >= 1e18f);
    expect(is_refused([] { return Mesh({{0, 0, 0}}, {{0, 1, 2}}); }));
}

void use_rays() {
    const Mesh mesh = tetrahedron();
    const std::vector<Ray> rays{
        {{0.25f, 0.125f, -1}, 0, {0, 0, 1}, 5},
        {.origin = {0.25f, 0.125f, -1}, .t_min = 0, .direction = {0, 0, 1}, .t_max = 0.5f}};
    const Hit bottom{1, 0.125f, 0.25f, 0, 0};
    expect(bottom == Hit{.t = 1, .u = 0.125f, .v = 0.25f, .triangle = 0, .instance = 0});
    std::vector<Hit> hits(2);
    std::vector<std::uint8_t> flags(2);

    for (const Builder builder : {Builder::round_robin, Builder::sah, Builder::sbvh}) {
        for (const Traversal traversal :
             {Traversal::wide, Traversal::compact, Traversal::smits_mul_cls, Traversal::smits_dist,
              Traversal::smits_dsa, Traversal::plu_cls, Traversal::plu_dsa}) {
            const RayTree tree(mesh, {builder, traversal, {2, 1e-6f, false}});
            tree.intersect(rays, hits);
            tree.occluded(rays, flags);
            expect(hits[0] == bottom && !hits[1] && hits[1].triangle == Hit::none);
            expect(flags[0] == 1 && flags[1] == 0);
        }
    }

    const RoundRobinOptions paper{.leaf_size = 6, .epsilon = 5e-7f, .avoid_empty_nodes = true};
    const RayTree tree(
        mesh, RayTreeOptions{
                  .builder = Builder::sah, .traversal = Traversal::wide, .round_robin = paper});
    expect(tree.intersect(rays[0]) == bottom && tree.occluded(rays[0]));
    expect(tree.intersect({{0.25f, 0.125f, -1}, 0, {0, 0, 1}}) == bottom);
    expect(tree.refitted(mesh).intersect({.origin = {0.25f, 0.125f, -1}, .direction = {0, 0, 1}}) ==
           bottom);
    tree.intersect(rays, hits, {true, [](const Hit& hit) { return hit.triangle != 0; }});
    tree.occluded(rays, flags,
                  TraceOptions{.coherent = false, .filter = [](const Hit&) { return false; }});
    expect(hits[0].triangle == 3 && flags[0] == 0 && tree.origin() == Vec3d{});

    std::vector<RayCost> costs{{0, 0}, {.box_tests = 0, .triangle_tests = 0}};
    tree.measure(rays, costs);
    const RayTreeStats stats = tree.stats(), listed{1, 2, 3, 4};
    expect(costs[0].box_tests > 0 && costs[0].triangle_tests > 0);
    expect(stats.nodes > 0 && stats.bytes > 0 && stats.depth >= 0 && stats.sah_cost > 0);
    expect(listed.nodes == 1 && listed.bytes == 2 && listed.depth == 3 && listed.sah_cost == 4);

    const std::vector<MeshInstance> instances{
        {0, {}}, {.mesh = 0, .transform = {.translation = {0, 0, -0.5}}}};
    const Hit hit = RayTree(std::array{mesh}, instances).intersect(rays[0]);
    expect(hit.instance == 1 && near(hit.t, 0.5));
}

void use_proximity() {
    const ProximityTree tree(tetrahedron());
    const Transform rest, raised{.translation = {0, 0, 3}}, sunk{.translation = {0, 0, 0.5}};
    const ProximityTreeStats stats = tree.stats(), listed{1, 2, 3};
    expect(stats.nodes > 0 && stats.bytes > 0 && listed.bytes == 2 && listed.depth == 3);
    expect(tree.preset() == "wide" && tree.mesh().triangles().size() == 4);
    for (const ProximityPreset& preset : proximity_presets()) {
        const ProximityTree other(tree.mesh(), preset.name);
        expect(!preset.summary.empty() && near(distance(other, rest, other, raised).distance, 2));
    }

    const ProximityOptions positional{true, {0, 1}, true, TriangleTest::scalar},
        designated{.solid = false,
                   .hint = {.a = no_triangle, .b = no_triangle},
                   .smooth_motion = false,
                   .triangle_test = TriangleTest::automatic};
    const CollisionResult all = collide(tree, rest, tree, sunk, {true, positional});
    expect(all.collides && all.pairs.size() > 1 && all.pairs[0] < all.pairs[1]);
    expect(all.cost.triangle_tests > 0 && !collide(tree, rest, tree, raised).collides);
    const CollisionResult made{true, {TrianglePair{1, 2}}, ProximityCost{3, 4, 5}};
    expect(made.pairs[0].b == 2 && made.cost.volume_tests == 3 &&
           made.cost.triangle_volume_tests == 5);

    const DistanceResult gap = distance(tree, rest, tree, raised, {0, 0, 10, 0, designated});
    expect(gap.distance == 2 && gap.point_a == Vec3d{0, 0, 1} && gap.point_b == Vec3d{0, 0, 3});
    expect(gap.triangles.a < 4 && DistanceResult{1, {}, {}, {2, 3}, {4}}.cost.volume_tests == 4);
    const DistanceRequest within_one{.relative_error = 0,
                                     .absolute_error = 0,
                                     .max_distance = 1,
                                     .stop_below = 0,
                                     .options = designated};

    const std::vector<Transform> poses{raised, sunk};
    const std::vector<DistanceResult> gaps = distance_each(tree, rest, tree, poses, within_one);
    const std::vector<CollisionResult> contacts = collide_each(
        tree, rest, tree, poses, CollisionRequest{.all_pairs = false, .options = positional});
    expect(std::isinf(gaps[0].distance) && gaps[1].distance == 0);
    expect(!contacts[0].collides && contacts[1].pairs.size() == 1);
    expect(closer_than(tree, rest, tree, raised, 2.5) &&
           !closer_than(tree, rest, tree, raised, 2, positional));
    expect(self_intersections(tree).empty());
    expect(is_refused([&] { collide(tree, rest, tree, {.x = {2, 0, 0}}); }));
}

void use_points() {
    const ProximityTree tree(tetrahedron());
    const std::vector<Vec3d> points{{0.25, 0.25, -1}, {0.25, 0.25, 0.125}};
    std::vector<ClosestPoint> found{{1, {0, 0, 0}, 2}, {.distance = 1, .point = {}, .triangle = 2}};
    closest_points(tree, points, found, {true, 10});
    expect(found[0].distance == 1 && found[0].point == Vec3d{0.25, 0.25, 0});
    expect(found[1].distance == -0.125 && found[1].triangle == 0);
    const ClosestPointRequest nearby{.signed_distance = false, .max_distance = 0.5};
    expect(closest_point(tree, points[0], nearby).triangle == no_triangle);
    expect(closest_point(tree, {0.25, 0.25, 0.125}).distance == 0.125);

    std::vector<std::uint8_t> flags(2);
    inside(tree, points, flags);
    expect(flags[0] == 0 && flags[1] == 1 && inside(tree, points[1]));
}

void use_runtime() {
    const Isa fastest = active_isa();
    expect(supported_isas().front() == fastest && name(Isa::avx512) == "avx512");
    expect(name(Isa::avx2) == "avx2" && name(Isa::sse4) == "sse4");
    use_isa(Isa::portable);
    expect(active_isa() == Isa::portable);
    use_isa(fastest);
    const ThreadLimit limit(1);
    expect(thread_count() == 1);
}

}  // namespace

void use_accel() {
    use_vectors();
    use_meshes();
    use_rays();
    use_proximity();
    use_points();
    use_runtime();
}
