// `find_change` on simulated renders, whose true picture is known.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <pluck/error.hpp>
#include <pluck/output/change.hpp>

#include "pixels/eight_bits.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

struct Simulation {
    int spp = 64;
    double wall = 1, firefly_rate = 0;
    bool eight_bits = false, wide_filter = false;
};

// A wall on the left, a sky without noise on top, a surface near white, and a chequered floor.
double true_value(int x, int y, double wall) {
    if (y < 12) return 0.4;
    if (x < 24) return wall * (0.2 + 0.002 * y);
    if (y < 32) return 0.97;
    return (x / 3 + y / 3) % 2 ? 0.5 : 0.1;
}

Image simulated(const Simulation& how, std::uint64_t seed) {
    constexpr int side = 64;
    Random random(seed);
    Image noise(side + 1, side + 1, 1), image(side, side, 1);
    for (float& value : noise.values()) {
        // Uniform samples, with a tenth of the light in fireflies if there are any.
        const double spread = random.uniform(-1, 1) + random.uniform(-1, 1);
        value = static_cast<float>(1 + 0.35 * spread / std::sqrt(how.spp));
        if (how.firefly_rate == 0) continue;
        const double expected = how.firefly_rate * how.spp;
        int hits = 0;
        double time = -std::log(random.uniform());
        for (; time < expected; ++hits) time -= std::log(random.uniform());
        value += static_cast<float>(0.1 * (hits / expected - 1));
    }
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const float shared = (noise.at(x, y) + noise.at(x + 1, y) + noise.at(x, y + 1) +
                                  noise.at(x + 1, y + 1)) /
                                 4;
            const float factor = y < 12 ? 1 : how.wide_filter ? shared : noise.at(x, y);
            float& value = image.at(x, y) = static_cast<float>(true_value(x, y, how.wall)) * factor;
            if (how.eight_bits) value = output::linear_of_code(output::code_at(image, x, y, 0));
        }
    }
    return image;
}

// Of 20 independent pairs.
int count_changes(const Simulation& a, const Simulation& b,
                  double rate = default_false_alarm_rate) {
    const auto range = a.eight_bits || b.eight_bits ? DynamicRange::low : DynamicRange::high;
    int found = 0;
    for (int i = 0; i < 20; ++i) {
        found += find_change(simulated(a, i), simulated(b, 100 + i), range, rate).found();
    }
    return found;
}

}  // namespace

TEST_CASE("noise is no change") {
    for (const bool eight_bits : {false, true}) {
        for (const double fireflies : {0.0, 3e-4}) {
            for (const int spp : {4, 64, 4096}) {
                INFO(eight_bits, " ", fireflies, " ", spp);
                CHECK(count_changes({64, 1, fireflies, eight_bits},
                                    {spp, 1, fireflies, eight_bits}) == 0);
            }
        }
    }
    CHECK(count_changes({.eight_bits = true}, {}) == 0);
    CHECK(count_changes({.wide_filter = true}, {.wide_filter = true}) == 0);
    // The stated rate is a bound even where it is large enough to be seen.
    CHECK(count_changes({}, {}, 0.2) <= 4);
}

TEST_CASE("2% of a wall is a change") {
    for (const bool eight_bits : {false, true}) {
        for (const double wall : {0.98, 1.02}) {
            INFO(eight_bits, " ", wall);
            CHECK(count_changes({128, wall, 0, eight_bits}, {128, 1, 0, eight_bits}) == 20);
            CHECK(count_changes({128, wall, 0, eight_bits}, {1024, 1, 0, eight_bits}) == 20);
            CHECK(count_changes({128, wall, 1e-4, eight_bits}, {128, 1, 1e-4, eight_bits}) == 20);
        }
    }
    const Change change =
        find_change(simulated({256, 1.02}, 1), simulated({256}, 2), DynamicRange::high);
    CHECK(change.x + change.width <= 32);
    CHECK(change.height >= 32);
    CHECK(change.relative > 0.01);
    CHECK(change.relative < 0.025);
    CHECK(count_changes({64, 0.3, 3e-4, true}, {1024, 1, 3e-4, true}) == 20);
}

TEST_CASE("what unequal noise may hide is stated") {
    const auto excused = [](int spp) {
        return find_change(simulated({spp, 1, 3e-4, true}, 1), simulated({64, 1, 3e-4, true}, 2),
                           DynamicRange::low)
            .excused;
    };
    CHECK(excused(64) == 0);
    CHECK(excused(4096) > 0.05);
}

TEST_CASE("smooth noise is pointed out, and hides no gross change") {
    const auto denoised = [](std::uint64_t seed) {
        const Image noisy = simulated({4}, seed);
        Image image(64, 64, 1);
        for (int i = 0; i < 64 * 64; ++i) {
            const int x = i % 64, y = i / 64;
            double sum = 0;
            for (int k = 0; k < 49; ++k) {
                const int u = (x + k % 7) % 64, v = (y + k / 7) % 64;
                sum += noisy.at(u, v) / true_value(u, v, 1);
            }
            image.at(x, y) = static_cast<float>(true_value(x, y, 1) * sum / 49);
        }
        return image;
    };
    const auto compare = [](const Image& a, const Image& b) {
        return find_change(a, b, DynamicRange::high);
    };
    Image image = denoised(1);
    const Image reference = denoised(2);
    CHECK(compare(image, reference).noise_is_smooth);
    CHECK(!compare(image, reference).found());
    for (int i = 0; i < 64; ++i) image.at(40 + i % 8, 16 + i / 8) = 0.1f;
    const Change change = compare(image, reference);
    CHECK(change.found());
    CHECK(change.x == 40);
    CHECK(change.y == 16);
    CHECK(change.relative < -0.8);

    for (const Simulation how : {Simulation{4}, Simulation{.wide_filter = true}}) {
        CHECK(!compare(simulated(how, 1), simulated(how, 2)).noise_is_smooth);
    }

    // No region's mean changes when the squares of a chequerboard swap their colours.
    Image board(64, 64, 1), swapped = board;
    for (int i = 0; i < 64 * 64; ++i) {
        const int x = i % 64, y = i / 64;
        ((x / 4 + y / 4) % 2 ? board : swapped).at(x, y) = 1;
    }
    CHECK(compare(board, swapped).found());
}

TEST_CASE("changes without noise") {
    Image reference(40, 30, 4);
    std::ranges::fill(reference.values(), 0.5f);
    Image image = reference;
    const auto change = [&] { return find_change(image, reference, DynamicRange::high); };
    CHECK(change().score == 0);
    SUBCASE("rounding is none") {
        std::ranges::fill(image.values(), 0.5001f);
        CHECK(!change().found());
    }
    SUBCASE("a small patch of alpha is one") {
        for (int i = 0; i < 64; ++i) image.at(17 + i % 8, 9 + i / 8, 3) = 0.49f;
        CHECK(change().found());
        CHECK(change().channel == 3);
        CHECK(change().x == 16);
        CHECK(change().y == 8);
    }
    SUBCASE("so is a NaN, or an infinity in one image") {
        image.at(7, 5, 1) = std::numeric_limits<float>::infinity();
        CHECK(std::isinf(change().score));
        CHECK(change().x == 7);
        reference = image;
        image.at(0, 0) = 0.6f;
        CHECK(!change().found());
        image.at(2, 3, 2) = std::numeric_limits<float>::quiet_NaN();
        CHECK(change().found());
        CHECK(change().channel == 2);
    }
    SUBCASE("and anything in an image too small for statistics") {
        image = reference = Image(4, 4);
        image.at(1, 1) = 1;
        CHECK(change().found());
    }
    CHECK_THROWS_AS(find_change(image, Image(3, 3), DynamicRange::high), InputError);
    CHECK_THROWS_AS(find_change(image, image, DynamicRange::high, 0), InputError);
}

}  // namespace pluck::test
