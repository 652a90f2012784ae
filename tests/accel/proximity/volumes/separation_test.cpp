// Two convex volumes whose furthest points towards each other lie d apart, on a line in that
// direction, are d apart. That places any two at a known distance, without a distance routine.
#include <doctest/doctest.h>

#include "accel/proximity/volumes/clouds.hpp"
#include "proximity/volumes/aligned_box_triangle.hpp"
#include "proximity/volumes/slab_cut_ball_pair.hpp"
#include "proximity/volumes/swept_rectangle_pair.hpp"

namespace pluck::accel {
namespace {

constexpr double unit_margin = 0x1p-19;  // a query's, for meshes that reach 1 from zero
constexpr double no_limit = std::numeric_limits<double>::infinity();

Vec3d furthest(const Sphere<double>& sphere, Vec3d direction) {
    return sphere.center + direction * sphere.radius;
}

Vec3d furthest(const Scb<double>& scb, Vec3d direction) {
    const Vec3d normal = normalize(scb.normal), across = cross(cross(normal, direction), normal);
    const double radius = scb.ball.radius;
    const double height = std::clamp(radius * dot(normal, direction), scb.low, scb.high);
    const double rim = std::sqrt(std::max(radius * radius - height * height, 0.0));
    return scb.ball.center + normal * height +
           (length(across) < 1e-12 ? Vec3d{} : normalize(across) * rim);
}

Vec3d towards(Vec3d axis, double half_size, Vec3d direction) {
    return axis * std::copysign(half_size, dot(axis, direction));
}

Vec3d furthest(const Obb<double>& box, Vec3d direction) {
    Vec3d point = box.center;
    for (int i = 0; i < 3; ++i) point += towards(box.axes[i], box.half_size[i], direction);
    return point;
}

Vec3d furthest(const Rss<double>& rss, Vec3d direction) {
    return rss.center + direction * rss.radius + towards(rss.axes[0], rss.half_size[0], direction) +
           towards(rss.axes[1], rss.half_size[1], direction);
}

Vec3d furthest(const Corners& corners, Vec3d direction) {
    return *std::ranges::max_element(corners, {}, [=](Vec3d p) { return dot(p, direction); });
}

// Directions along which a volume has a flat face or a straight edge.
Vec3d feature(const Sphere<double>& /*sphere*/, test::Random& random) {
    return random.direction();
}
Vec3d feature(const Scb<double>& scb, test::Random& /*random*/) {
    return scb.normal;
}
Vec3d feature(const Obb<double>& box, test::Random& random) {
    return box.axes[random.below(3)];
}
Vec3d feature(const Rss<double>& rss, test::Random& random) {
    return random.below(3) ? rss.axes[random.below(2)] : cross(rss.axes[0], rss.axes[1]);
}
Vec3d feature(const Corners& c, test::Random& random) {
    const Vec3d edge = c[random.below(2)] - c[2];
    return random.below(3) ? edge : cross(c[1] - c[0], c[2] - c[0]);
}

// Any point of the face or edge that lies furthest, to within `slip`.
template <class V>
Vec3d contact_point(const V& volume, Vec3d direction, test::Random& random) {
    constexpr double slip = 1e-9;
    const auto corner = [&] {
        return furthest(volume, normalize(direction + random.direction() * slip));
    };
    const Vec3d a = corner(), b = corner(), c = corner();
    const Vec3d between = a + (b - a) * random.uniform();
    return between + (c - between) * random.uniform();
}

// Brings corners, edges and faces of the two together in every combination.
template <class A, class B>
Vec3d contact_direction(const A& a, const B& b, test::Random& random) {
    const Vec3d of_a = feature(a, random), of_b = feature(b, random), any = random.direction();
    const Vec3d choices[] = {
        any, of_a, of_b, cross(of_a, of_b), cross(of_a, any), cross(of_b, any)};
    const Vec3d choice = choices[random.below(6)] * (random.below(2) ? 1.0 : -1.0);
    return length(choice) > 1e-12 ? normalize(choice) : any;
}

struct Placing {
    Transform shift;      // of the second volume
    double distance = 0;  // zero if they touch or cross
};

template <class A, class B>
Placing known_placing(const A& a, const B& b, test::Random& random) {
    const Vec3d direction = contact_direction(a, b, random);
    Vec3d on_a = contact_point(a, direction, random), on_b = contact_point(b, -direction, random);
    double distance = 0;
    if (const auto kind = random.below(4); kind == 0) {  // they share a point inside both
        on_a += (furthest(a, random.direction()) - on_a) * random.uniform();
        on_b += (furthest(b, random.direction()) - on_b) * random.uniform();
    } else if (kind > 1) {
        distance = std::pow(10.0, random.uniform(-5, 0));
    }
    return {{.translation = on_a + direction * distance - on_b}, distance};
}

// Half of them are up to 10,000 times smaller than the others.
std::vector<Vec3f> cloud_of_any_size(test::Random& random) {
    const double size = random.below(2) ? 0.5 : std::pow(10.0, random.uniform(-4.3, -0.3));
    return test::awkward_cloud(random, size, random.in_cube(0.1), 4);
}

// None, hardly any, or any.
Transform awkward_turn(test::Random& random) {
    if (random.below(2)) return random.rotation();
    const Vec3d axis =
        random.direction() * (random.below(4) * std::pow(10, random.uniform(-9, -1)));
    return rotation_from_quaternion(axis.x, axis.y, axis.z, 1);
}

// Returns the share of the pairs at least 0.01 apart that the overlap test rejects. The gap must
// lie between `tightness` times the distance and the distance.
template <class Fit>
double check_volume_tests(Fit fit, double tightness) {
    test::Random random(5);
    int apart = 0, rejected = 0;
    for (int trial = 0; trial < 20'000; ++trial) {
        CAPTURE(trial);
        const auto a = widened(fit(cloud_of_any_size(random)));
        const auto turned =
            placed(trial % 4 ? widened(fit(cloud_of_any_size(random))) : a, awkward_turn(random));
        const auto [shift, distance] = known_placing(a, turned, random);
        const auto b = placed(turned, shift);
        if (distance == 0) REQUIRE((overlap(a, b, unit_margin) && overlap(b, a, unit_margin)));
        REQUIRE_LE(gap(a, b, no_limit), distance + unit_margin / 2);
        REQUIRE_LE(gap(b, a, distance / 2), distance + unit_margin / 2);
        if (distance > 0 && tightness > 0) {
            REQUIRE_GE(gap(a, b, no_limit), tightness * distance - unit_margin);
        }
        apart += distance > 0.01;
        rejected += distance > 0.01 && !overlap(a, b, unit_margin);
    }
    return static_cast<double>(rejected) / apart;
}

}  // namespace

TEST_CASE("volume tests have no false negative, and never overstate a distance") {
    CHECK_EQ(check_volume_tests(fit_sphere, 1), 1);
    CHECK_EQ(check_volume_tests(fit_rss, 1), 1);
    CHECK_GT(check_volume_tests(fit_obb, 0), 0.99);
    CHECK_GT(check_volume_tests(fit_scb, 0), 0.7);
    CHECK_GT(check_volume_tests(fit_quantized_scb, 0), 0.7);
}

TEST_CASE("a large ball that reaches a small slab cut ball from behind overlaps it") {
    // Line 8 of the paper's Figure 8 rejects these.
    const Scb<double> large{{{0, 0, 0}, 10}, {1, 0, 0}, -10, 10};
    const Scb<double> small{{{0, 0, 9}, 1}, {0, 0, 1}, -0.5, 0.5};
    CHECK(overlap(large, small, 0));
    CHECK(overlap(small, large, 0));
}

TEST_CASE("the cylinder test parts two stacked discs, whichever way they face") {
    for (const double facing_a : {-1, 1}) {
        for (const double facing_b : {-1, 1}) {
            for (const double side : {-1, 1}) {
                // Each is thick on the side away from the other.
                const auto disc = [](double z, double facing, double away) {
                    const double far = 0.5 * facing * away, near = -0.1 * facing * away;
                    return Scb<double>{
                        {{0, 0, z}, 1}, {0, 0, facing}, std::min(near, far), std::max(near, far)};
                };
                const Scb<double> a = disc(0, facing_a, -side);
                CHECK_FALSE(overlap(a, disc(0.21 * side, facing_b, side), 0));
                CHECK(overlap(a, disc(0.2 * side, facing_b, side), 0));
            }
        }
    }
}

TEST_CASE("the triangle-box tests have no false negative, and SAT-lite only passes more") {
    test::Random random(6);
    int passed_by_lite = 0;
    for (int trial = 0; trial < 20'000; ++trial) {
        CAPTURE(trial);
        const Aabb<double> box = widened(fit_aabb(cloud_of_any_size(random)));
        const auto cloud = cloud_of_any_size(random);
        Corners corners = widened(std::array{cloud[0], cloud[1], cloud[2]});
        const Obb<double> solid{box.center, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, box.half_size};
        const auto [shift, distance] = known_placing(solid, corners, random);
        for (Vec3d& corner : corners) corner = shift.point(corner);

        const TriangleBoxTest triangle_test(corners);
        const bool full = triangle_test.overlap(box, unit_margin, SeparatingAxes::all);
        const bool lite = triangle_test.overlap(box, unit_margin, SeparatingAxes::faces);
        REQUIRE_EQ(full, distance == 0);
        REQUIRE((lite || !full));
        REQUIRE_LE(triangle_test.gap(box, no_limit), distance + 1e-8);
        passed_by_lite += lite && !full;
    }
    CHECK_GT(passed_by_lite, 100);
}

}  // namespace pluck::accel
