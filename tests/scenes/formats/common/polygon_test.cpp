#include <cmath>
#include <numbers>

#include "formats/common/triangulate.hpp"
#include "scenes/formats/common/loading.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

using Outline = std::vector<Vec3d>;

double shoelace_area(const Outline& flat) {
    double twice = 0;
    for (std::size_t i = 0; i < flat.size(); ++i)
        twice += cross(flat[i], flat[(i + 1) % flat.size()]).z;
    return twice / 2;
}

Vec3d polar(double radius, double turns) {
    const double angle = 2 * std::numbers::pi * turns;
    return {radius * std::cos(angle), radius * std::sin(angle), 0};
}

Outline random_star(int corners, Random& random) {
    Outline star(corners);
    for (int i = 0; i < corners; ++i) star[i] = polar(random.uniform(0.2, 1), 1.0 * i / corners);
    return star;
}

Outline spiral_band(int steps) {
    Outline band(2 * steps);
    for (int i = 0; i < steps; ++i) {
        band[i] = polar(1.5 + i / 20.0, i / 20.0);
        band[2 * steps - 1 - i] = polar(1 + i / 20.0, i / 20.0);
    }
    return band;
}

/// The signed areas of any cut add up; the unsigned ones only if no triangle is folded over.
void check_cut(Outline flat, const Transform& place = {}) {
    const double area = shoelace_area(flat);
    for (Vec3d& corner : flat) corner = place.point(corner);
    const std::vector<Triangle> cut = scenes::triangulate(flat);
    REQUIRE(cut.size() == flat.size() - 2);
    double covered = 0, facing = 0;
    for (const auto [a, b, c] : cut) {
        const Vec3d normal = cross(flat[b] - flat[a], flat[c] - flat[a]) / 2.0;
        covered += length(normal);
        facing += dot(normal, place.z);
    }
    CHECK(covered == doctest::Approx(area).epsilon(1e-8));
    CHECK(facing == doctest::Approx(area).epsilon(1e-8));
}

TEST_CASE("polygons: any simple one is covered once, in any plane and from any first corner") {
    Random random(2);
    for (int round = 0; round < 300; ++round) {
        Outline outline = round % 3 == 0 ? spiral_band(5 + round) : random_star(4 + round, random);
        std::rotate(outline.begin(), outline.begin() + random.below(outline.size()), outline.end());
        Transform place = random.rotation();
        place.translation = random.in_cube(20'000);
        check_cut(outline, place);
    }
}

TEST_CASE("polygons: straight corners, repeats, spikes and holes with a bridge") {
    const std::vector<Outline> outlines{
        {{0, 0},
         {1, 0},
         {2, 0},
         {3, 0},
         {3, 1},
         {3, 2},
         {2, 2},
         {2, 1},
         {1, 1},
         {1, 2},
         {0, 2},
         {0, 1}},
        {{0, 0}, {2, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}},
        {{0, 0}, {2, 0}, {2, 1}, {4, 1}, {2, 1}, {1, 1}, {1, 2}, {0, 2}},
        {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}},
        {{0, 0},
         {5, 0},
         {5, 3},
         {4, 2},
         {4, 1},
         {3, 1},
         {3, 2},
         {4, 2},
         {5, 3},
         {0, 3},
         {0, 0},
         {1, 1},
         {1, 2},
         {2, 2},
         {2, 1},
         {1, 1}}};
    for (Outline outline : outlines) {
        for (std::size_t first = 0; first < outline.size(); ++first) {
            CAPTURE(outline.size());
            check_cut(outline);
            std::rotate(outline.begin(), outline.begin() + 1, outline.end());
        }
    }
}

TEST_CASE("polygons: a comb of long teeth, whichever way they point") {
    constexpr int teeth = 10'000;
    Outline comb{{0, 2 * teeth}, {0, 0}};
    for (int i = 0; i < 2 * teeth; ++i) comb.push_back({1.0 + i % 2 * 1000, 1.0 * i});
    check_cut(comb);
    check_cut(comb, Random(5).rotation());
}

TEST_CASE("polygons: a tangle still makes n - 2 triangles") {
    Random random(3);
    for (const int corners : {4, 9, 500}) {
        Outline tangle(corners);
        CHECK(scenes::triangulate(tangle).size() == corners - 2);
        for (Vec3d& corner : tangle) corner = random.in_cube();
        CHECK(scenes::triangulate(tangle).size() == corners - 2);
    }
}

TEST_CASE("polygons: 300 concave sides far from the origin keep their area and their UVs") {
    Random random(4);
    const Outline star = random_star(300, random);
    std::string vertices, face = "f";
    for (std::size_t i = 0; i < star.size(); ++i) {
        vertices += "v " + std::to_string(20'000 + star[i].x) + ' ' + std::to_string(star[i].y) +
                    " 20000\n";
        vertices += "vt " + std::to_string(star[star.size() - 1 - i].x) + " 0\n";
        face += ' ' + std::to_string(i + 1) + '/' + std::to_string(star.size() - i);
    }
    const Scene scene = scene_of("star.obj", vertices + face);
    const Shape& shape = scene.shapes[0];
    CHECK(triangle_count(scene) == 298);
    CHECK(surface_area(scene) == doctest::Approx(shoelace_area(star)).epsilon(1e-5));
    REQUIRE(shape.uvs.size() == star.size());
    for (std::size_t i = 0; i < star.size(); ++i)
        CHECK(std::abs(shape.uvs[i].u - star[i].x) < 1e-6);
}

TEST_CASE("polygons: too many corners") {
    std::string face = "f";
    for (int i = 0; i <= 100'000; ++i) face += " 1";
    check_refused("a.obj", three_vertices + face, "limit of 100,000 corners");
}

}  // namespace
}  // namespace pluck::test
