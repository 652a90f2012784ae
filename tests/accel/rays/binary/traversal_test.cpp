#include <doctest/doctest.h>

#include <utility>

#include <pluck/accel/ray_tree.hpp>

#include "accel/rays/ray_oracle.hpp"
#include "rays/binary/box_tests.hpp"

namespace pluck::test {
namespace {

// Exact for small whole numbers, as equal quotients round alike.
bool segment_meets(const Box3f& box, const Ray& ray) {
    double entry = ray.t_min, exit = ray.t_max;
    for (int axis = 0; axis < 3; ++axis) {
        const double lower = box.lower[axis] - ray.origin[axis];
        const double upper = box.upper[axis] - ray.origin[axis], speed = ray.direction[axis];
        if (speed == 0 && (lower > 0 || upper < 0)) return false;
        if (speed == 0) continue;
        entry = std::max(entry, std::min(lower / speed, upper / speed));
        exit = std::min(exit, std::max(lower / speed, upper / speed));
    }
    return entry <= exit;
}

template <class Test>
bool box_test_passes(const Box3f& box, const Ray& ray) {
    constexpr auto offsets = []<int... Class>(std::integer_sequence<int, Class...>) {
        return std::array{accel::offsets_to<Class>...};
    }(std::make_integer_sequence<int, 8>{});
    Test test(ray);
    test.end_at(ray.t_max);
    return test.hits(offsets[accel::direction_class(ray.direction)](box, ray.origin));
}

RayCost cost_through_stack(Traversal traversal, int axis, float sign) {
    std::vector<Vec3d> corners;
    for (int layer = 0; layer < 256; ++layer) {
        for (int corner = 0; corner < 3; ++corner) {
            Vec3d& point = corners.emplace_back();
            point[(axis + corner) % 3] = 1;
            point[axis] = layer;
        }
    }
    Ray ray{.origin = {0.25f, 0.25f, 0.25f}};
    ray.origin[axis] = -300 * sign;
    ray.direction[axis] = sign;
    RayCost cost;
    RayTree(soup_of(corners), {Builder::round_robin, traversal}).measure({&ray, 1}, {&cost, 1});
    return cost;
}

}  // namespace

TEST_CASE("both box tests are exact on a lattice, where rays graze faces, edges and corners") {
    Random random(33);
    const auto whole = [&] {
        const auto value = static_cast<float>(random.below(4));
        return random.below(2) ? value : -value;  // zero comes with either sign
    };
    const auto point = [&] { return Vec3f{whole(), whole(), whole()}; };
    int hits = 0, wrong_slabs = 0, wrong_pluecker = 0;
    for (int i = 0; i < 100'000; ++i) {
        Box3f box;
        box.extend(point());
        box.extend(point());
        Ray ray{point(), 0.5f * random.below(3), point()};
        if (i % 2) ray.t_max = ray.t_min + 0.5f * random.below(4);
        if (ray.direction == Vec3f{}) continue;
        const bool expected = segment_meets(box, ray);
        hits += expected;
        wrong_slabs += box_test_passes<accel::SlabTest>(box, ray) != expected;
        wrong_pluecker += box_test_passes<accel::PlueckerTest>(box, ray) != expected;
    }
    CHECK(hits > 5000);
    CHECK(wrong_slabs == 0);
    CHECK(wrong_pluecker == 0);
}

TEST_CASE("ordered traversals stop at the nearest leaf from either side, unordered ones from one") {
    // 256 layers make 64 leaves of four, six levels below the root.
    for (int axis = 0; axis < 3; ++axis) {
        for (const float sign : {1.0f, -1.0f}) {
            for (const Traversal ordered :
                 {Traversal::smits_dist, Traversal::smits_dsa, Traversal::plu_dsa}) {
                const RayCost cost = cost_through_stack(ordered, axis, sign);
                CHECK(cost.box_tests == 13);
                CHECK(cost.triangle_tests == 4);
            }
            for (const Traversal unordered : {Traversal::smits_mul_cls, Traversal::plu_cls}) {
                const RayCost cost = cost_through_stack(unordered, axis, sign);
                CHECK(cost.box_tests == (sign > 0 ? 13 : 127));
                CHECK(cost.triangle_tests == (sign > 0 ? 4 : 256));
            }
        }
    }
}

TEST_CASE("a binary BVH's statistics follow from its boxes") {
    const Mesh pair = soup_of({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {3, 0, 0}, {4, 0, 0}, {3, 1, 0}});
    const RayTreeStats stats =
        RayTree(pair, {Builder::round_robin, Traversal::plu_dsa, {.leaf_size = 1}}).stats();
    CHECK(stats.nodes == 3);
    CHECK(stats.depth == 1);
    // The root, both children, and each triangle for a quarter of the lines.
    CHECK(stats.sah_cost == doctest::Approx(3.5).epsilon(1e-4));
}

}  // namespace pluck::test
