#include <doctest/doctest.h>

#include <numbers>

#include "accel/proximity/volumes/clouds.hpp"
#include "proximity/volumes/aligned_box.hpp"
#include "proximity/volumes/fitting/minimum_ball.hpp"
#include "proximity/volumes/oriented_box.hpp"
#include "proximity/volumes/slab_cut_ball.hpp"
#include "proximity/volumes/swept_rectangle.hpp"

namespace pluck::accel {
namespace {

// How far a point lies outside a volume, from the volume's definition.
double excess(const Sphere<double>& sphere, Vec3d p) {
    return length(p - sphere.center) - sphere.radius;
}

double excess(const Scb<double>& scb, Vec3d p) {
    const double height = dot(scb.normal, p - scb.ball.center);
    return std::max({excess(scb.ball, p), height - scb.high, scb.low - height});
}

double excess(const Aabb<double>& box, Vec3d p) {
    return max_component(abs(p - box.center) - box.half_size);
}

double excess(const Obb<double>& box, Vec3d p) {
    return excess(Aabb<double>{{}, box.half_size}, along(box.axes, p - box.center));
}

double excess(const Rss<double>& rss, Vec3d p) {
    const Vec3d offset = p - rss.center;
    const auto beyond = [&](int i) {
        return std::max(std::abs(dot(rss.axes[i], offset)) - rss.half_size[i], 0.0);
    };
    const double height = dot(cross(rss.axes[0], rss.axes[1]), offset);
    return std::hypot(beyond(0), beyond(1), height) - rss.radius;
}

template <class V>
double worst_excess(const V& volume, std::span<const Vec3f> points) {
    double worst = -std::numeric_limits<double>::infinity();
    for (const Vec3f point : points) {
        const double outside = excess(volume, Vec3d(point));
        if (std::isnan(outside)) return outside;
        worst = std::max(worst, outside);
    }
    return worst;
}

// A turned grid of points that fills a box.
std::vector<Vec3f> turned_block(Vec3d half_size, const Transform& turn) {
    std::vector<Vec3f> points;
    for (int i = 0; i < 50; ++i) {
        const Vec3<int> cell{i % 5 - 2, i / 5 % 5 - 2, i / 25 * 4 - 2};
        points.push_back(Vec3f(turn.point(Vec3d(cell) * half_size * 0.5)));
    }
    return points;
}

}  // namespace

TEST_CASE("every volume contains its triangles, and touches one") {
    test::Random random(1);
    for (int trial = 0; trial < 2000; ++trial) {
        CAPTURE(trial);
        const double size = std::pow(10.0, random.uniform(-20, 12));
        const double reach = size * (trial % 2 ? 1 : 1e4);
        const auto points =
            test::awkward_cloud(random, size, random.in_cube(reach), trial % 3 ? 3 : 40);
        for (const double outside : {worst_excess(widened(fit_sphere(points)), points),
                                     worst_excess(widened(fit_scb(points)), points),
                                     worst_excess(widened(fit_quantized_scb(points)), points),
                                     worst_excess(widened(fit_aabb(points)), points),
                                     worst_excess(widened(fit_obb(points)), points),
                                     worst_excess(widened(fit_rss(points)), points)}) {
            REQUIRE_LE(outside, 1e-14 * reach);  // the rounding of this check itself
            REQUIRE_GE(outside, -1e-4 * size);
        }
    }
}

TEST_CASE("a quantized box contains its box, and is at most two steps larger on a side") {
    test::Random random(2);
    for (int trial = 0; trial < 2000; ++trial) {
        const auto points = test::awkward_cloud(random, 1, random.in_cube(3), 5);
        const Aabb<float> root = fit_aabb(points);
        const auto part = std::span(points).first(1 + random.below(points.size()));
        const AabbQuantizer quantizer(root);
        const Aabb<double> box = quantizer.decode(quantizer.encode(fit_aabb(part)));
        REQUIRE_LE(worst_excess(box, part), 1e-14);
        const Vec3d growth = box.half_size - Vec3d(fit_aabb(part).half_size);
        REQUIRE_LE(max_component(growth - Vec3d(root.half_size) * (2.0 / 32767)), 0);
    }
}

TEST_CASE("no nearby centre gives a smaller ball than the minimum one") {
    test::Random random(3);
    for (int trial = 0; trial < 500; ++trial) {
        const auto points = test::awkward_cloud(random, 1, {}, 8);
        const Vec3d center = minimum_ball_center(points);
        const double radius = worst_excess(Sphere<double>{center}, points);
        for (int nudge = 0; nudge < 40; ++nudge) {
            const Sphere<double> moved{center + random.direction() * 1e-3};
            REQUIRE_GE(worst_excess(moved, points), radius - 1e-7);
        }
    }
}

TEST_CASE("fits recover the shape of a turned plate") {
    test::Random random(4);
    const Vec3d half_size{4, 2, 0.01};
    const auto close_to = [](double value) { return doctest::Approx(value).epsilon(1e-5); };
    for (int trial = 0; trial < 20; ++trial) {
        const auto points = turned_block(half_size, random.rotation());
        CHECK_LT(length(Vec3d(fit_obb(points).half_size) - half_size), 1e-5);
        CHECK_EQ(fit_sphere(points).radius, close_to(length(half_size)));

        const Rss<float> rss = fit_rss(points);
        CHECK_EQ(rss.radius, close_to(0.01));
        CHECK_EQ(rss.half_size[0] * rss.half_size[1], doctest::Approx(8).epsilon(1e-3));

        // The candidate triangles may join the two faces, which tilts the slab a little.
        for (const Scb<double>& scb :
             {widened(fit_scb(points)), widened(fit_quantized_scb(points))}) {
            CHECK_LT(scb.high - scb.low, 3 * 0.02);
        }
    }
}

TEST_CASE("the measures of a swept rectangle obey Steiner's formula") {
    constexpr double pi = std::numbers::pi, t = 0.7;
    const auto [area, volume, mean_curvature] = rss_measures(3, 2, 0.5);
    CHECK_EQ(rss_measures(3, 2, 0.5 + t).volume,
             doctest::Approx(volume + area * t + mean_curvature * t * t + 4 * pi / 3 * t * t * t));
    CHECK_EQ(rss_measures(0, 0, 2).area, doctest::Approx(16 * pi));
    CHECK_EQ(rss_measures(3, 2, 0).area, 12);
    CHECK_GT(descent_size(Rss<double>{.half_size = {2, 2}}),
             descent_size(Rss<double>{.half_size = {1, 2}}));
}

}  // namespace pluck::accel
