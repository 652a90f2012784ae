
#include <doctest/doctest.h>

#include <algorithm>

#include <pluck/accel/proximity.hpp>
#include <pluck/internal/scenarios.hpp>

namespace pluck::scenes {
namespace {

std::vector<double> distances_by_frame(const Scenario& scenario) {
    const ProximityTree a(scenario.a), b(scenario.b);
    std::vector<double> distances;
    distances.reserve(scenario.frames.size());
    for (const FramePoses& poses : scenario.frames) {
        distances.push_back(distance(a, poses.a, b, poses.b).distance);
    }
    return distances;
}

}  // namespace

TEST_CASE("the spheres start apart, cross, and are concentric half way") {
    const Scenario spheres = passing_spheres(1, 4);
    CHECK_EQ(spheres.a.triangles().size(), 20'480);
    const auto distances = distances_by_frame(spheres);
    CHECK_LT(std::abs(distances[0] - 0.05), 1e-3);
    CHECK_EQ(distances[1], 0);
    CHECK_LT(std::abs(distances[2] - 0.05), 1e-3);
}

TEST_CASE("the knots have the paper's sizes, and stay close without touching") {
    constexpr std::size_t sizes[3][2] = {{3528, 3672}, {6860, 7140}, {10'976, 11'424}};
    for (const int level : {1, 2, 3}) {
        const Scenario knots = intertwined_knots(level, 2);
        CHECK_EQ(knots.a.triangles().size(), sizes[level - 1][0]);
        CHECK_EQ(knots.b.triangles().size(), sizes[level - 1][1]);
        const auto distances = distances_by_frame(knots);
        CHECK((distances[0] > 0 && distances[0] < 0.02));
        CHECK_EQ(distances[1], doctest::Approx(distances[0]));
    }
}

TEST_CASE("tumbling models and the planes start in contact and end apart") {
    const Mesh ball = passing_spheres(0, 1).a;
    const Mesh distant({ball.vertices().begin(), ball.vertices().end()},
                       {ball.triangles().begin(), ball.triangles().end()}, {5e6, 0, 0});
    for (const Scenario& scenario : {tumbling_models(ball, distant, 10), bent_planes(2)}) {
        const auto distances = distances_by_frame(scenario);
        CHECK_EQ(distances.front(), 0);
        CHECK_GT(distances.back(), 0);
    }
}

TEST_CASE("the pump scrapes the assembly in some frames, and just clears it in most") {
    const auto distances = distances_by_frame(cluttered_assembly(50));
    CHECK_GE(std::ranges::count(distances, 0.0), 3);
    CHECK_GE(std::ranges::count_if(distances, [](double d) { return d > 0 && d < 0.1; }), 25);
}

}  // namespace pluck::scenes
