#include "change/evidence.hpp"

#include <algorithm>

#include "color/srgb_bytes.hpp"
#include "pixels/eight_bits.hpp"
#include "pixels/parallel.hpp"

namespace pluck::output::change {
namespace {

struct Neighbors {
    float lowest, median, highest;
};

/// Of the 3x3 pixels about (x, y). The median is that of the rows' medians, Tukey's ninther.
Neighbors neighbors_of(const Plane& plane, int x, int y) {
    const auto of_three = [](float a, float b, float c) {
        const float low = std::min(a, b), high = std::max(a, b);
        return Neighbors{std::min(low, c), std::clamp(c, low, high), std::max(high, c)};
    };
    const int left = std::max(x - 1, 0), right = std::min(x + 1, plane.width - 1);
    const auto of_row = [&](int row) {
        return of_three(plane.at(left, row), plane.at(x, row), plane.at(right, row));
    };
    const Neighbors above = of_row(std::max(y - 1, 0)), here = of_row(y),
                    below = of_row(std::min(y + 1, plane.height - 1));
    return {std::min({above.lowest, here.lowest, below.lowest}),
            of_three(above.median, here.median, below.median).median,
            std::max({above.highest, here.highest, below.highest})};
}

/// Adds a pixel of one image, given the brightest around it in the other. What outshines that is a
/// firefly, and not the noise of an edge.
void add_pixel(Shortfall& shortfall, double value, double others, bool is_clipped) {
    // Generous guesses at what a pixel was before it was clipped, in whites.
    constexpr double clipped_firefly = 64, clipped_highlight = 4, well_below_white = 0.75;
    if (is_clipped && value == 1) {
        shortfall.clipped += others < well_below_white ? clipped_firefly : clipped_highlight;
        if (others < well_below_white) value = clipped_firefly;
    }
    shortfall.firefly = std::max(shortfall.firefly, value - others);
}

/// Noise dithers the rounding error away. Where an image is flat, all its pixels have the same.
double rounding_error(const Neighbors& around) {
    if (around.lowest != around.highest) return 0;
    const int code = std::min<int>(SrgbEncoder::get()(around.lowest), 254);
    return (linear_of_code(code + 1) - linear_of_code(code)) / 2.0;
}

/// The median size of a block's differences, leaving out those that are 0.
double median_difference(const Planes& planes, int left, int top) {
    std::array<double, block_side * block_side> sizes{};
    int count = 0;
    planes.image.for_each_in(left, top, block_side, block_side, [&](int x, int y) {
        if (const double size = std::abs(planes.difference(x, y)); size > 0) sizes[count++] = size;
    });
    std::nth_element(sizes.begin(), sizes.begin() + count / 2, sizes.begin() + count);
    return sizes[count / 2];
}

Evidence block_evidence(const Planes& planes, int left, int top) {
    constexpr double limit = 1.5;  // medians: about one standard deviation, as in Huber's estimator
    constexpr double far_out = 6;  // medians
    constexpr double no_tie = 1.2;  // steps of one code each are equal, though their sizes are not
    const double median = median_difference(planes, left, top);
    Evidence found;
    planes.image.for_each_in(left, top, block_side, block_side, [&](int x, int y) {
        const double a = planes.image.at(x, y), b = planes.reference.at(x, y);
        found.level += std::abs(b);
        if (median == 0) return;

        const Neighbors near_a = neighbors_of(planes.image, x, y);
        const Neighbors near_b = neighbors_of(planes.reference, x, y);
        add_pixel(found.shortfalls[0], a, near_b.highest, planes.is_clipped);
        add_pixel(found.shortfalls[1], b, near_a.highest, planes.is_clipped);
        if (planes.is_rounded) found.rounding += rounding_error(near_a) + rounding_error(near_b);

        // Each is relative to its own level, so that a brighter image is not thereby rougher.
        const double rough_a = std::abs((a - near_a.median) * near_b.median);
        const double rough_b = std::abs((b - near_b.median) * near_a.median);
        found.roughness.add((rough_a > no_tie * rough_b) - (rough_b > no_tie * rough_a));
        found.fireflies.add((a > near_b.highest + far_out * median) -
                            (b > near_a.highest + far_out * median));
        if (a == b) return;

        // Swapping a and b must change nothing below but signs.
        const double margin = least_change * std::min(std::abs(a), std::abs(b));
        const double unit = std::max({median, margin, std::abs(a - b) / limit});
        found.plain.add(a - b);
        found.plain_margin += margin;
        found.robust.add((a - b) / unit);
        found.robust_margin += margin / unit;
    });
    return found;
}

/// A firefly speaks for those that might as well have landed in the blocks around it.
void spread_fireflies(Grid<Evidence>& blocks) {
    constexpr int reach = 8;
    Grid<double> along_rows(blocks.width, blocks.height);
    for (const int side : {0, 1}) {
        const auto firefly = [&](int x, int y) -> double& {
            return blocks.at(x, y).shortfalls[side].firefly;
        };
        blocks.for_each([&](int x, int y) {
            double& most = along_rows.at(x, y) = 0;
            blocks.for_each_in(x - reach, y, 2 * reach + 1, 1,
                               [&](int i, int j) { most = std::max(most, firefly(i, j)); });
        });
        blocks.for_each([&](int x, int y) {
            double& most = firefly(x, y);
            blocks.for_each_in(x, y - reach, 1, 2 * reach + 1,
                               [&](int i, int j) { most = std::max(most, along_rows.at(i, j)); });
        });
    }
}

}  // namespace

void Evidence::operator+=(const Evidence& other) {
    plain += other.plain;
    robust += other.robust;
    roughness += other.roughness;
    fireflies += other.fireflies;
    plain_margin += other.plain_margin;
    robust_margin += other.robust_margin;
    rounding += other.rounding;
    level += other.level;
    for (const int side : {0, 1}) {
        Shortfall& ours = shortfalls[side];
        ours.firefly = std::max(ours.firefly, other.shortfalls[side].firefly);
        ours.clipped += other.shortfalls[side].clipped;
    }
}

Grid<Evidence> gather_evidence(const Planes& planes) {
    const auto count = [](int pixels) { return (pixels + block_side - 1) / block_side; };
    Grid<Evidence> blocks(count(planes.image.width), count(planes.image.height));
    for_each_row(planes.image.width * block_side, blocks.height, [&](int y) {
        for (int x = 0; x < blocks.width; ++x) {
            blocks.at(x, y) = block_evidence(planes, x * block_side, y * block_side);
        }
    });
    spread_fireflies(blocks);
    return blocks;
}

}  // namespace pluck::output::change
