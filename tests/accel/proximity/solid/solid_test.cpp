#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include <pluck/accel/closest_point.hpp>
#include <pluck/accel/topology.hpp>

#include "accel/proximity/fixtures.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

using Faces = std::vector<WorldTriangle>;

// The back of each of a cube's squares, cut along the other diagonal.
Faces recut_backs(const Faces& cube) {
    Faces backs;
    for (std::size_t i = 0; i < cube.size(); i += 2) {
        const bool low = i % 4 == 2;
        const Vec3d a = cube[i][0], b = cube[i + low][1], c = cube[i + low][2],
                    d = cube[i + !low][2];
        backs.push_back({d, c, b});
        backs.push_back({d, b, a});
    }
    return backs;
}

// `faces` must enclose what the well-wound `sound` does.
void check_same_solid(const Faces& faces, const Faces& sound, double volume) {
    const Mesh reference = loose_mesh(sound);
    const ProximityTree tree(loose_mesh(faces));
    Random random(168);
    int wrong = 0, within = 0;
    for (int i = 0; i < 120; ++i) {
        const Vec3d point = reference.origin() + Vec3d(reference.bounds().center()) +
                            random.in_cube(0.55) * Vec3d(reference.bounds().size());
        const bool expected = std::abs(brute_force_winding(reference, point)) > 0.5;
        within += expected;
        wrong += inside(tree, point) != expected ||
                 (closest_point(tree, point, {.signed_distance = true}).distance < 0) != expected;
    }
    CHECK(wrong == 0);
    CHECK(within > 10);
    CHECK(has_inside(tree));
    const Topology topology = topology_of(tree.mesh());
    CHECK(topology.closed);
    CHECK(topology.volume.value_or(0) == doctest::Approx(volume).epsilon(1e-6));
}

double volume_as_wound(const Faces& faces) {
    double sum = 0;
    for (const auto& [a, b, c] : faces) sum += dot(a, cross(b, c)) / 6;
    return sum;
}

}  // namespace

TEST_CASE("a closed mesh has the same inside however its triangles are turned or repeated") {
    const Faces cube = cube_faces(0, 4), cavity = turned_over(cube_faces(0.5, 3.5));
    const Faces solids[] = {cube,
                            torus_faces(8, 0.5),
                            joined(cube, cavity),
                            joined(joined(cube, cavity), cube_faces(1, 3)),
                            joined(cube, mapped(cube, 1, {4, 4, 0})),
                            joined(cube, mapped(cube, 1, {1.5, 1, 1}))};
    for (const Faces& sound : solids) {
        INFO("solid ", &sound - solids);
        const Faces mixed = turned_over(sound, 0.5);
        const Faces spoilt[] = {sound,
                                turned_over(sound),
                                mixed,
                                joined(sound, sound),
                                joined(sound, turned_over(sound)),
                                joined(mixed, turned_over({sound.begin(), sound.begin() + 5}))};
        for (const Faces& faces : spoilt) {
            INFO("spoilt ", &faces - spoilt);
            check_same_solid(faces, sound, volume_as_wound(sound));
        }
    }
    for_each_isa([&] { check_same_solid(joined(cube, recut_backs(cube)), cube, 64); });
    // A part that is inside out does not carve up one that it overlaps, nor is a bolt a cavity.
    const Faces beside = mapped(cube, 1, {1.5, 1, 1}), bolt = cube_faces(0.5, 3.5);
    check_same_solid(joined(cube, turned_over(beside)), joined(cube, beside), 128);
    check_same_solid(joined(joined(cube, bolt), turned_over(mapped(cube, 1, {5, 0, 0}))),
                     joined(cube, mapped(cube, 1, {5, 0, 0})), 155);
}

TEST_CASE("a point that lines up with an edge or a crack of a closed mesh is on the right side") {
    // Points of this lattice lie under the diagonals of both cubes, and in the planes of the inner.
    const Faces hollow = joined(cube_faces(0, 4), turned_over(cube_faces(1.5, 2.5)));
    Random random(19);
    for (const double noise : {0.0, 2e-7}) {
        Faces faces = hollow;
        for (WorldTriangle& face : faces) {
            for (Vec3d& corner : face) corner += random.in_cube(noise);
        }
        const ProximityTree tree(loose_mesh(faces));
        REQUIRE(topology_of(tree.mesh()).closed);
        for_each_isa([&] {
            int wrong = 0;
            for (int i = 0; i < 7 * 7 * 7; ++i) {
                const int x = i % 7, y = i / 7 % 7, z = i / 49;
                const Vec3d offset = Vec3d{x - 3.0, y - 3.0, z - 3.0} * 0.5;
                const double from_middle = max_component(abs(offset));
                if (from_middle == 0.5) continue;
                wrong += inside(tree, Vec3d{2, 2, 2} + offset) != (from_middle > 0.5);
            }
            CHECK(wrong == 0);
        });
    }
}

TEST_CASE(
    "a rung between two posts is no cavity, nor is a bolt in a block with a turned triangle") {
    const Faces post = cube_faces(0, 2), posts = joined(post, mapped(post, 1, {3, 0, 0}));
    Faces rung = cube_faces(0.25, 1.75);
    for (WorldTriangle& face : rung) {
        for (Vec3d& corner : face) corner.x = corner.x < 1 ? 1 : 4;
    }
    const Faces ladder = joined(posts, rung);
    check_same_solid(joined(posts, turned_over(rung)), ladder, 22.75);
    check_same_solid(joined(ladder, turned_over(ladder)), ladder, 22.75);

    const Faces bolted = joined(cube_faces(0, 4), cube_faces(1, 3));
    Faces spoilt = bolted;
    spoilt[0] = {bolted[0][0], bolted[0][2], bolted[0][1]};
    check_same_solid(spoilt, bolted, 72);
}

TEST_CASE("cubes that share faces and edges make one solid, however they are wound") {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        Faces sound;
        for (int i = 0; i < 27; ++i) {
            if (random.below(3) != 0)
                sound = joined(
                    sound, mapped(cube_faces(0, 1), 1, Vec3d(Vec3<int>{i % 3, i / 3 % 3, i / 9})));
        }
        check_same_solid(sound, sound, volume_as_wound(sound));
        check_same_solid(turned_over(sound, 0.5, seed), sound, volume_as_wound(sound));
    }
}

TEST_CASE("solid collisions see through bad winding, and a buried face is inside") {
    const ProximityTree outer(loose_mesh(turned_over(cube_faces(0, 4), 0.5))),
        inner(loose_mesh(cube_faces(1, 2)));
    CHECK(collide(outer, {}, inner, {}, {.options = {.solid = true}}).collides);
    CHECK(visit_contacts(inner, {}, outer, {}, {.options = {.solid = true}}, {}));

    const ProximityTree both(loose_mesh(joined(cube_faces(0, 4), cube_faces(3, 6))));
    for (const Vec3d buried : {Vec3d{4, 3.5, 3.5}, {4, 3.2, 3.7}, {3, 3, 3}}) {
        CHECK(inside(both, buried));
        CHECK(closest_point(both, buried, {.signed_distance = true}).distance < 0);
    }
    CHECK(closest_point(both, {4, 1, 2}, {.signed_distance = true}).distance == 0);
}

TEST_CASE("a sheet has no inside, and points by a hole are in doubt") {
    const Faces cube = cube_faces(0, 1), sheet(cube.begin(), cube.begin() + 2),
                torus = torus_faces(16, 0.5);
    const Faces bent(cube.begin(), cube.begin() + 6);
    for (const Faces& faces : {sheet, joined(sheet, recut_backs(sheet)), bent,
                               joined(bent, turned_over(bent)), Faces{}}) {
        CHECK_FALSE(has_inside(ProximityTree(loose_mesh(faces))));
    }
    const ProximityTree holed(loose_mesh(turned_over({torus.begin() + 1, torus.end()}, 0.5)));
    CHECK(has_inside(holed));
    const Vec3d in_hole = (torus[0][0] + torus[0][1] + torus[0][2]) / 3.0;
    const std::array<Vec3d, 3> points{{{-1, 0, 0}, {}, in_hole}};
    std::array<std::uint8_t, 3> flags{};
    CHECK(inside(holed, points, flags) == 1);
    CHECK((flags[0] == 1 && flags[1] == 0));
    std::array<ClosestPoint, 3> found;
    CHECK(closest_points(holed, points, found, {.signed_distance = true}) == 1);
}

TEST_CASE("topology counts edges, parts and repeats, and closes only cracks of rounding noise") {
    const Faces cube = cube_faces(0, 2);
    const auto of = [](const Faces& faces) { return topology_of(loose_mesh(faces)); };
    const Topology box = of({cube.begin() + 2, cube.end()});
    CHECK((!box.closed && box.consistently_wound && box.open_edges == 4 && box.parts == 1 &&
           !box.volume));
    CHECK(of(turned_over(cube)).consistently_wound);
    CHECK_FALSE(of(turned_over(cube, 0.5)).consistently_wound);
    const Topology two_sided = of(joined(cube, turned_over(cube)));
    CHECK((!two_sided.consistently_wound && two_sided.repeated_triangles == 12 &&
           two_sided.non_manifold_edges == 0));
    const Topology hinged = of(joined(cube, mapped(cube, 1, {2, 2, 0})));
    CHECK((hinged.consistently_wound && hinged.non_manifold_edges == 1 && hinged.parts == 1));
    CHECK(of(joined(cube, mapped(cube, 1, {2 + 1e-9, 0, 0}))).parts == 2);
    CHECK_FALSE(of({}).closed);

    Random random(169);
    for (const double noise : {1e-7, 1e-4}) {
        Faces shaken = cube;
        for (WorldTriangle& face : shaken) {
            for (Vec3d& corner : face) corner += random.in_cube(noise);
        }
        CHECK(of(shaken).open_edges == (noise < 1e-6 ? 0 : 36));
        CHECK(of(shaken).joined_near_corners == (noise < 1e-6));
    }

    // The smallest Moebius strip: each of five vertices with the next two.
    std::vector<Vec3d> corners(5);
    for (Vec3d& corner : corners) corner = random.in_cube();
    const Topology strip = topology_of(
        Mesh::from_positions(corners, {{0, 1, 2}, {1, 2, 3}, {2, 3, 4}, {3, 4, 0}, {4, 0, 1}}));
    CHECK((!strip.consistently_wound && strip.open_edges == 5));
}

}  // namespace pluck::test
