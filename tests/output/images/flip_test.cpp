// The expected values are those of flip-evaluator 1.7; `bench/denoising flip` prints them.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>
#include <pluck/output/flip.hpp>

#include "support/isas.hpp"

namespace pluck::test {
namespace {

/// Coloured ramps under a chequerboard, with a fine ripple.
Image flip_pattern(int width, int height, int period, double peak) {
    Image image(width, height);
    for (int i = 0; i < width * height * 3; ++i) {
        const int c = i % 3, x = i / 3 % width, y = i / 3 / width;
        const double ramp = (x * (c + 1) + y * (3 - c)) % 61 / 60.0;
        const double level = (x / period + y / 7) % 2 == 0 ? ramp : 0.25 * ramp;
        image.at(x, y, c) = static_cast<float>(peak * std::pow(level, 4) +
                                               0.02 * ((x * 7 + y * 13 + c) % period) / period);
    }
    return image;
}

void check_flip(const Image& image, const Image& reference, double ldr, double hdr) {
    CHECK(std::abs(mean_flip(image, reference, DynamicRange::low) - ldr) < 1e-4);
    CHECK(std::abs(mean_flip(image, reference, DynamicRange::high) - hdr) < 1e-4);
}

}  // namespace

TEST_CASE("FLIP agrees with its authors' tool") {
    check_flip(flip_pattern(150, 70, 9, 1.5), flip_pattern(150, 70, 11, 1), 0.564019, 0.642572);
    check_flip(flip_pattern(150, 70, 9, 300), flip_pattern(150, 70, 9, 400), 0.198210, 0.283978);
    check_flip(flip_pattern(5, 3, 2, 9), flip_pattern(5, 3, 3, 9), 0.101621, 0.602060);

    Image mostly_black = flip_pattern(40, 40, 9, 2);
    std::ranges::fill(mostly_black.values().subspan(std::size_t{10} * 40 * 3), 0.0f);
    Image brighter = mostly_black;
    for (float& value : brighter.values()) value *= 1.25f;
    check_flip(brighter, mostly_black, 0.054763, 0.069909);
}

TEST_CASE("FLIP's map is the same on every instruction set") {
    const Image image = flip_pattern(5, 3, 2, 9), reference = flip_pattern(5, 3, 3, 9);
    const Image map = flip_map(image, reference, DynamicRange::high);
    CHECK(std::abs(map.at(2, 1) - 0.580175) < 1e-4);
    for_each_isa([&] { CHECK(flip_map(image, reference, DynamicRange::high) == map); });
}

TEST_CASE("FLIP is 0 far from any change, and finite whatever the pixels hold") {
    const Image reference = flip_pattern(140, 4, 9, 1);
    Image image = reference;
    CHECK(mean_flip(image, reference, DynamicRange::high) == 0);
    image.set_rgb(127, 1, {NAN, INFINITY, -1});
    const Image map = flip_map(image, reference, DynamicRange::low);
    CHECK(map.at(128, 1) > 0.1f);
    CHECK(map.at(116, 1) == 0);
    for (const double flip :
         {mean_flip(reference, image, DynamicRange::high),
          mean_flip(flip_pattern(3, 3, 2, 1), Image(3, 3), DynamicRange::high)}) {
        CHECK((flip > 0 && flip <= 1));
    }
    CHECK_THROWS_AS(mean_flip(image, Image(4, 140), DynamicRange::low), InputError);
}

}  // namespace pluck::test
