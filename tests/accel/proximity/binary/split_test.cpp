#include <doctest/doctest.h>

#include <set>

#include "accel/proximity/volumes/clouds.hpp"
#include "proximity/binary/splits/longest_side.hpp"
#include "proximity/binary/splits/simd_leaves.hpp"

namespace pluck::accel {
namespace {

// No two triangles share a vertex index, as in an STL file.
Mesh unwelded(std::vector<Vec3f> corners) {
    std::vector<Triangle> triangles;
    for (std::uint32_t i = 0; i < corners.size(); i += 3) triangles.push_back({i, i + 1, i + 2});
    return {std::move(corners), std::move(triangles)};
}

Mesh specks_at(const std::vector<Vec3f>& places) {
    std::vector<Vec3f> corners;
    for (const Vec3f p : places) {
        corners.insert(corners.end(), {p, p + Vec3f{0.01F, 0, 0}, p + Vec3f{0, 0.01F, 0}});
    }
    return unwelded(corners);
}

// The ids of the triangles that go to the first side.
std::set<std::uint32_t> longest_side_first(const std::vector<Vec3f>& places) {
    TriangleList list(specks_at(places));
    const std::uint32_t position = partition_longest_side(list, list.all());
    const auto ids = list.take_ids();
    return {ids.begin(), ids.begin() + position};
}

// The size of the first child, or zero for a leaf.
std::uint32_t first_child_size(const std::vector<Vec3f>& corners, LeafHeuristic heuristic) {
    RssRule rule(unwelded(corners), fit_rss, mean_split);
    const auto split = SimdLeaves{4, heuristic}.divide(rule, rule.root());
    return split ? split->left.range.size() : 0;
}

template <ChildCost Cost>
void check_axis_split() {
    test::Random random(7);
    int better = 0;
    for (int trial = 0; trial < 200; ++trial) {
        const Mesh mesh = unwelded(test::awkward_cloud(random, 1, {}, 30));
        if (mesh.triangles().size() < 2) continue;
        RssRule mean(mesh, fit_rss, mean_split), axis(mesh, fit_rss, axis_split<Cost>);
        const auto plain = mean.split(mean.root()), best = axis.split(axis.root());
        const double plain_cost = Cost(plain.left) + Cost(plain.right);
        const double best_cost = Cost(best.left) + Cost(best.right);
        // The order of the points is not the same, and it sways a fit a little.
        if (best.axis != 0) CHECK_LE(best_cost, plain_cost * 1.1 + 1e-9);
        better += best_cost < plain_cost * 0.99;
    }
    CHECK_GT(better, 20);
}

}  // namespace

TEST_CASE("the longest side is split in the middle, unless that is worse than 10 to 90") {
    std::vector<Vec3f> places(20);
    for (int i = 0; i < 20; ++i) places[i] = {static_cast<float>(i), i % 2 ? 1.0F : 0.0F, 0};
    CHECK_EQ(longest_side_first(places), std::set<std::uint32_t>{0, 1, 2, 3, 4, 5, 6, 7, 8, 9});

    places[18].x = places[19].x = 100;  // 2 of 20 is just enough
    CHECK_EQ(longest_side_first(places).size(), 18);

    places[18].x = 18;  // now the second longest side is used
    CHECK_EQ(longest_side_first(places),
             std::set<std::uint32_t>{0, 2, 4, 6, 8, 10, 12, 14, 16, 18});

    places[19] = {100, 50, 25};  // every side is lopsided, which leaves the median of seven
    const auto first = longest_side_first(places);
    REQUIRE((first.size() >= 2 && first.size() <= 18));
    CHECK_EQ(*first.rbegin(), first.size() - 1);
}

TEST_CASE("fewer than eight triangles are sorted and halved") {
    CHECK_EQ(
        longest_side_first({{100, 0, 0}, {2, 0, 0}, {3, 0, 0}, {0, 0, 0}, {4, 0, 0}, {1, 0, 0}}),
        std::set<std::uint32_t>{1, 3, 5});
}

TEST_CASE("MeanSplit cuts at the mean, across the direction of most variance") {
    RssRule rule(specks_at({{0, 0, 0}, {20, 20, 0}, {1, 2, 0}, {2, 1, 0}, {3, 3, 1}}), fit_rss,
                 mean_split);
    const auto split = rule.split(rule.root());
    const Range lone = split.left.range.size() == 1 ? split.left.range : split.right.range;
    REQUIRE_EQ(lone.size(), 1);
    CHECK_EQ(rule.take_order()[lone.begin], 1);
}

TEST_CASE("AxisSplit finds cheaper children than MeanSplit, by each cost") {
    check_axis_split<area_cost>();
    check_axis_split<volume_cost>();
    check_axis_split<intersection_cost>();
    check_axis_split<ray_tracing_cost>();
}

TEST_CASE("the five leaf rules, on unwelded triangles") {
    using enum LeafHeuristic;
    const Vec3f a{0, 0, 0}, b{3, 0, 0}, c{3, 1, 0}, d{0, 1, 0}, away{20, 0, 0}, up{0, 0, 1};
    const std::vector oblong{a, b, c, a, c, d};
    for (const auto rule : {no_split, area_split, volume_split, chain_split, edge_split}) {
        CHECK_EQ(first_child_size(oblong, rule), 0);
    }

    const std::vector apart{a, b, c, a + away, c + away, up + away};
    CHECK_EQ(first_child_size(apart, no_split), 0);
    for (const auto rule : {area_split, volume_split, chain_split, edge_split}) {
        CHECK_EQ(first_child_size(apart, rule), 1);
    }

    const std::vector folded{a, b, c, a, c, d + up * 0.1F};  // thicker, but hardly larger
    CHECK_EQ(first_child_size(folded, area_split), 0);
    CHECK_EQ(first_child_size(folded, volume_split), 1);

    // The first is linked to the second only through the third, and to that by a corner.
    const std::vector linked{a, -b, -d, b, c, away, a, b, c};
    CHECK_EQ(first_child_size(linked, chain_split), 0);
    CHECK_EQ(first_child_size(linked, edge_split), 1);

    const std::vector five{a, b, c, a, c, d, a, d, -b, a, -b, -d, a, -d, b};
    CHECK_GT(first_child_size(five, no_split), 0);
}

}  // namespace pluck::accel
