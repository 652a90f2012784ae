#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include <pluck/accel/runtime.hpp>

#include "accel/rays/ray_oracle.hpp"
#include "accel/rays/variants.hpp"
#include "core/build/bins.hpp"
#include "core/build/box_bvh.hpp"
#include "core/geometry/box_area.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

using accel::BoxPrimitive;
using accel::SimdBox;

std::vector<BoxPrimitive> scattered_primitives(Random& random, std::uint32_t count) {
    std::vector<BoxPrimitive> primitives;
    primitives.reserve(count);
    for (std::uint32_t id = 0; id < count; ++id) {
        const Vec3d center = random.in_cube(), half = abs(random.in_cube(0.2));
        primitives.emplace_back(SimdBox::of({Vec3f(center - half), Vec3f(center + half)}), id);
    }
    return primitives;
}

struct SideBounds {
    SimdBox volume, keys;
    int size = 0;

    void add(const BoxPrimitive& primitive) {
        volume.extend(primitive);
        keys.extend(primitive.key());
        ++size;
    }

    /// Half the area, times the leaves of four.
    double cost() const {
        const int leaves = (size + 3) / 4;
        return accel::surface_area(volume.box()) / 2 * leaves;
    }
};

std::array<SideBounds, 2> sides_of_plane(std::span<const BoxPrimitive> primitives,
                                         const accel::BinGrid& grid, int axis, int bin) {
    std::array<SideBounds, 2> sides;
    for (const BoxPrimitive& p : primitives) sides[grid.bin(p.key())[axis] >= bin].add(p);
    return sides;
}

bool same_corners(const Box3f& a, const Box3f& b) {
    return a.lower == b.lower && a.upper == b.upper;
}

}  // namespace

TEST_CASE("the binned split is the cheapest, and partitions exactly, around every block size") {
    constexpr int bins = 8;
    Random random(31);
    for (const std::uint32_t count : {2, 3, 5, 31, 32, 35, 63, 64, 65, 67, 128, 129, 1001, 16387}) {
        CAPTURE(count);
        const std::vector<BoxPrimitive> given = scattered_primitives(random, count);
        SideBounds all;
        for (const BoxPrimitive& primitive : given) all.add(primitive);
        const accel::BinGrid grid(all.keys, bins);
        double least = std::numeric_limits<double>::infinity();
        for (int axis = 0; axis < 3; ++axis) {
            for (int bin = 1; bin < bins; ++bin) {
                const auto [left, right] = sides_of_plane(given, grid, axis, bin);
                least = std::min(least, left.cost() + right.cost());
            }
        }
        for_each_isa([&] {
            const accel::ObjectSplit split = accel::find_object_split(given, grid, 2, 1);
            const auto [cost, axis, bin, left_size] = split.plane;
            const auto [left, right] = sides_of_plane(given, grid, axis, bin);
            CHECK(std::abs(cost - least) < 1e-5 * least);
            CHECK(left.cost() + right.cost() < (1 + 1e-5) * least);
            REQUIRE(left_size == left.size);
            CHECK(same_corners(split.left.box(), left.volume.box()));
            CHECK(same_corners(split.right.box(), right.volume.box()));

            std::vector<BoxPrimitive> moved = given;
            const accel::SideKeys keys = accel::partition(moved, split);
            CHECK(same_corners(keys.left.box(), left.keys.box()));
            CHECK(same_corners(keys.right.box(), right.keys.box()));
            CHECK(sides_of_plane(std::span(moved).first(left.size), grid, axis, bin)[1].size == 0);
            std::ranges::sort(moved, {}, &BoxPrimitive::id);
            CHECK(std::ranges::equal(moved, given, [](const auto& a, const auto& b) {
                return a.id() == b.id() && same_corners(a.box(), b.box());
            }));
        });
    }
}

TEST_CASE("every instruction set builds the same tree, node for node") {
    Random random(32);
    const Mesh mesh = mixed_triangles(random, 3000);
    for (const Builder builder : {Builder::sah, Builder::sbvh}) {
        const accel::BoxBvh first = accel::build_box_bvh(mesh, {.builder = builder});
        for_each_isa([&] {
            const accel::BoxBvh tree = accel::build_box_bvh(mesh, {.builder = builder});
            CHECK(tree.order == first.order);
            CHECK(std::ranges::equal(tree.nodes, first.nodes, [](const auto& a, const auto& b) {
                return same_corners(a.volume, b.volume) && a.first == b.first &&
                       a.count == b.count && a.axis == b.axis;
            }));
        });
    }
}

}  // namespace pluck::test
