#include "accel/proximity/depth/checks.hpp"

namespace pluck::test {
namespace {

// A disc of radius 3 with a hole of radius 1.
std::vector<WorldTriangle> washer_faces(int sides) {
    return lathed_faces({{1, 0, -1}, {3, 0, -1}, {3, 0, 1}, {1, 0, 1}, {1, 0, -1}}, sides);
}

void check_local_minimum(const PosedPair& pair, const PenetrationResult& result, Random& random) {
    for (int i = 0; i < 30 && result.collides; ++i) {
        const Vec3d nearby = normalize(result.normal + random.direction() * 1e-3);
        CHECK(pair.collides_after(nearby * (result.depth * (1 - 1e-5))));
    }
}

}  // namespace

TEST_CASE("a move that frees meshes of any shape is a local minimum") {
    Random random(12);
    int overlapping = 0;
    for (const Setting& setting : all_settings) {
        INFO("scale ", setting.scale, ", stored at ", setting.center.y);
        const std::array trees{
            setting.tree(torus_faces(6, 0.3)), setting.tree(mapped(washer_faces(5), 0.3)),
            setting.tree(joined(cube_faces(-0.9, -0.1), ellipsoid_faces({1, 0.3, 0.3}, 4)))};
        for (int i = 0; i < 9; ++i) {
            const PosedPair pair{trees[i % 3], setting.pose(random.rotation(), {}), trees[i / 3],
                                 setting.pose(random.rotation(), random.in_cube(0.8))};
            const PenetrationResult result = pair.checked_penetration(1e3 * setting.noise());
            check_local_minimum(pair, result, random);
            overlapping += result.collides;
        }
    }
    CHECK(overlapping > 25);
}

TEST_CASE("a peg is moved to the middle of its hole, or drawn out if it does not fit") {
    const Transform frame = shifted({1, 2, 3}, Random(13).rotation());
    for (const int sides : {4, 48}) {
        const ProximityTree washer = tree_of_faces(washer_faces(sides));
        for (const double half_length : {1.0, 4.0}) {
            for (const double play : {0.1, 1e-3, 1e-6}) {
                INFO(sides, " sides, play ", play, ", half length ", half_length);
                const ProximityTree peg = tree_of_faces(rod_faces(1 - play, half_length, sides));
                // Towards a corner of the polygon, where the room is just the play.
                const PosedPair pair{washer, frame, peg, frame * shifted({0.3, 0, 0})};
                const PenetrationResult result = pair.checked_penetration(1e-8);
                CHECK(result.depth == doctest::Approx(0.3 - play).epsilon(1e-8));
                const PosedPair askew{washer, frame, peg, frame * shifted({0.2, -0.13, 0.1})};
                CHECK(askew.checked_penetration(1e-8).depth < std::hypot(0.2, 0.13));
            }
        }
        const ProximityTree plug = tree_of_faces(rod_faces(1.01, 1.5, sides));
        const PosedPair stuck{washer, {}, plug, shifted({0, 0, -0.25})};
        CHECK(stuck.checked_penetration(1e-8).depth == doctest::Approx(2.25).epsilon(1e-8));
    }
}

TEST_CASE("rings that are linked stay linked, and one on top of the other is lifted off") {
    const ProximityTree ring = tree_of_faces(torus_faces(12));
    const Transform upright = rotation_from_axis_angle({1, 0, 0}, 90, AngleUnit::degrees);
    const PosedPair chain{ring, {}, ring, shifted({1.7, 0, 0}, upright)};
    const PenetrationResult link = chain.checked_penetration(1e-8);
    CHECK(link.depth == doctest::Approx(0.1).epsilon(0.02));
    CHECK(link.normal.x < -0.9);

    Random random(14);
    const PosedPair same{ring, {}, ring, {}};
    const PenetrationResult lifted = same.checked_penetration(1e-8);
    CHECK(lifted.depth <= 0.4 + 1e-9);
    check_local_minimum(same, lifted, random);
    CHECK_FALSE(penetration(ring, {}, tree_of_faces(rod_faces(0.7, 1, 8)), {}).collides);
}

TEST_CASE("a body buried in a wall leaves it by the nearer side, even into a cavity") {
    const ProximityTree vault =
        tree_of_faces(joined(cube_faces(-4, 4), turned_over(cube_faces(-1, 1))));
    const ProximityTree gem = tree_of_faces(cube_faces(-0.25, 0.25));
    for (const auto& [x, move] : {std::pair{1.75, -1.0}, std::pair{3.0, 1.25}}) {
        const PosedPair pair{vault, {}, gem, shifted({x, 0.1, 0})};
        const PenetrationResult result = pair.checked_penetration(1e-8);
        CHECK(length(result.normal * result.depth - Vec3d{move, 0, 0}) < 1e-8);
        const PosedPair swapped{gem, pair.pose_b, vault, {}};
        CHECK(swapped.checked_penetration(1e-8).depth == doctest::Approx(result.depth));
    }
    CHECK_FALSE(penetration(vault, {}, gem, {}).collides);
    // Merely touching, in a corner of the cavity.
    const PosedPair cornered{vault, {}, gem, shifted({0.75, 0.75, 0.75})};
    CHECK(cornered.checked_penetration(1e-8).depth < 1e-9);
}

TEST_CASE("a groove that fits exactly is no way out, however a turned frame rounds") {
    const auto wall = [](double x) { return block_faces({x, -9, -2}, {x + 2, 9, 0}); };
    const ProximityTree groove =
        tree_of_faces(joined(joined(wall(-3), wall(1)), block_faces({-3, -9, -3}, {3, 9, -1.5})));
    const ProximityTree key = tree_of_faces(rod_faces(1, 0.5, 4));
    Random random(15);
    for (int trial = 0; trial < 12; ++trial) {
        const Transform frame = shifted(random.in_cube(), random.rotation());
        const PosedPair pair{groove, frame, key, frame * shifted({0, 0, -1.2})};
        CHECK(pair.checked_penetration(1e-8).depth == doctest::Approx(1.7));
    }
}

TEST_CASE("a body between two shells is moved into the gap") {
    const ProximityTree jaws = tree_of_faces(
        joined(block_faces({-3, -3, -3}, {-0.5, 3, 3}), block_faces({0.5, -3, -3}, {3, 3, 3})));
    const ProximityTree cube = tree_of_faces(cube_faces(-0.499, 0.499));
    const PosedPair pair{jaws, {}, cube, shifted({0.4, 0.2, 0})};
    CHECK(pair.checked_penetration(1e-8).depth == doctest::Approx(0.399).epsilon(1e-8));
}

TEST_CASE("a mesh with no inside is a surface, and one with a small hole is still a solid") {
    const ProximityTree tube = tree_of_faces(lathed_faces({{1, 0, -0.4}, {1, 0, 0.4}}, 4));
    const ProximityTree bead = tree_of_faces(rod_faces(0.25, 0.25, 4));
    REQUIRE_FALSE(has_inside(tube));
    CHECK_FALSE(penetration(tube, {}, bead, {}).collides);
    const PosedPair pierced{tube, {}, bead, shifted({0.85, 0, 0})};
    CHECK(pierced.checked_penetration(1e-8).depth == doctest::Approx(0.1).epsilon(1e-8));

    std::vector<WorldTriangle> faces = block_faces({-8, -8, -8}, {8, 8, 8}, 5);
    std::erase_if(faces, [](const WorldTriangle& t) {
        return length((t[0] + t[1] + t[2]) / 3.0 - Vec3d{0, 0, 8}) < 1;
    });
    const ProximityTree leaky = tree_of_faces(faces);
    REQUIRE(has_inside(leaky));
    const PosedPair under_hole{leaky, {}, bead, shifted({0, 0, 6})};
    const PenetrationResult result = penetration(leaky, {}, bead, under_hole.pose_b);
    CHECK(result.collides);
    CHECK(result.depth < 2.26);
    CHECK_FALSE(under_hole.collides_after(result.normal * result.depth));
}

}  // namespace pluck::test
