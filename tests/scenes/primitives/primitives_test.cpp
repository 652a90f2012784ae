
#include <doctest/doctest.h>

#include <map>

#include <pluck/error.hpp>
#include <pluck/internal/primitives.hpp>

namespace pluck::test {
namespace {

using std::numbers::pi;

// Checks that every edge is run once each way, and that normals are on the front.
double enclosed_volume(scenes::MeshBuilder& builder) {
    const Shape shape = builder.take_shape();
    std::map<std::pair<std::uint32_t, std::uint32_t>, int> edges;
    double volume = 0;
    int faults = 0;
    for (std::size_t i = 0; i < shape.mesh.triangles().size(); ++i) {
        const auto [a, b, c] = shape.mesh.corners(i);
        volume += dot(Vec3d(a), cross(Vec3d(b), Vec3d(c))) / 6;
        const Triangle& triangle = shape.mesh.triangles()[i];
        for (int k = 0; k < 3; ++k) ++edges[{triangle[k], triangle[(k + 1) % 3]}];
        faults += dot(shape.normals[triangle[0]], cross(b - a, c - a)) < 0;
    }
    for (const auto& [edge, count] : edges) {
        faults += count != 1 || !edges.contains({edge.second, edge.first});
    }
    CHECK(faults == 0);
    return volume;
}

}  // namespace

TEST_CASE("closed primitives are watertight, face outwards and have the right volume") {
    scenes::MeshBuilder builder;
    scenes::add_box(builder, {{1, 1, 1}, {2, 3, 4}}, scenes::rotation_about({1, 2, 3}, 1));
    CHECK(enclosed_volume(builder) == doctest::Approx(6));

    scenes::add_sphere(builder, {1, 2, 3}, 2, 12);
    CHECK(builder.triangles.size() == 20 * 12 * 12);
    CHECK(enclosed_volume(builder) == doctest::Approx(32 * pi / 3).epsilon(0.01));

    scenes::add_torus(builder, 4, 1, 60, 40);
    CHECK(enclosed_volume(builder) == doctest::Approx(8 * pi * pi).epsilon(0.01));

    const scenes::TubePoint rod[]{{{0, 0, 0}, 1}, {{1, 2, 2}, 1}, {{2, 4, 4}, 1}};
    scenes::add_tube(builder, rod, 4, scenes::TubeEnds::capped);
    CHECK(enclosed_volume(builder) == doctest::Approx(12));
}

TEST_CASE("a tube around a knot joins up without a kink") {
    std::vector<scenes::TubePoint> knot(200);
    for (std::size_t i = 0; i < knot.size(); ++i) {
        const double t = 2 * pi * i / knot.size(), reach = 20 + 10 * std::cos(3 * t);
        knot[i] = {{reach * std::cos(2 * t), reach * std::sin(2 * t), 10 * std::sin(3 * t)}, 2};
    }
    double length_of_knot = length(knot.back().center - knot[0].center);
    for (std::size_t i = 1; i < knot.size(); ++i) {
        length_of_knot += length(knot[i].center - knot[i - 1].center);
    }
    scenes::MeshBuilder builder;
    scenes::add_tube(builder, knot, 32, scenes::TubeEnds::joined);
    CHECK(dot(builder.normals[0], builder.normals[199 * 32]) > 0.98);
    CHECK(enclosed_volume(builder) == doctest::Approx(4 * pi * length_of_knot).epsilon(0.02));
}

TEST_CASE("a fitted mesh stands in its room, smooth where it is round and flat at its creases") {
    scenes::MeshBuilder source, builder;
    scenes::add_box(source, {{100, 100, 100}, {104, 102, 101}});
    scenes::add_fitted_mesh(builder, source.take_mesh(), {{-1, 0, -1}, {1, 5, 1}});
    CHECK(builder.normals == std::vector<Vec3f>(8));
    CHECK(builder.take_mesh().bounds() == Box3f{{-1, 0, -0.25f}, {1, 1, 0.25f}});

    scenes::add_sphere(source, {}, 7, 4);
    scenes::add_fitted_mesh(builder, source.take_mesh(), {{-1, -1, -1}, {1, 1, 1}});
    CHECK(dot(builder.normals[9], builder.vertices[9]) > 0.99);
    CHECK_THROWS_AS(scenes::add_fitted_mesh(builder, Mesh(), {{}, {1, 1, 1}}), InputError);
}

}  // namespace pluck::test
