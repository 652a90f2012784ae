#include <doctest/doctest.h>

#include <cmath>
#include <limits>

#include <pluck/output/compare.hpp>
#include <pluck/output/tone_map.hpp>

#include "output/images/samples.hpp"
#include "support/program.hpp"

namespace pluck::test {

TEST_CASE("the sRGB curve has its published values and an inverse") {
    CHECK(srgb_to_linear(0.5f) == doctest::Approx(0.214041));
    CHECK(linear_to_srgb(0.18f) == doctest::Approx(0.461356));
    CHECK(srgb_to_linear(1) == 1);
    CHECK(linear_to_srgb(1) == 1);
    for (int code = 0; code < 256; ++code) {
        CHECK(255 * linear_to_srgb(srgb_to_linear(code / 255.0f)) == doctest::Approx(code));
    }
}

TEST_CASE("the heat ramp brightens all the way") {
    for (int step = 0; step < 100; ++step) {
        CHECK(luminance(heat_color(step / 100.0f)) < luminance(heat_color((step + 1) / 100.0f)));
    }
    CHECK(heat_color(-1) == Rgb{});
    CHECK(heat_color(std::nanf("")) == heat_color(7));
}

TEST_CASE("sizes beyond the limits are refused by name") {
    CHECK(contains(refusal([] { Image(40000, 40000); }), "limit is 268435456 pixels"));
    CHECK(contains(refusal([] { check_image_size(1LL << 40, 1LL << 40); }), "too large"));
    CHECK(contains(refusal([] { Image(0, 5); }), "no pixels"));
    CHECK(contains(refusal([] { Image(5, 5, 2); }), "channels"));
    CHECK_NOTHROW(check_image_size(16384, 16384));
}

TEST_CASE("tone curves") {
    const auto mapped = [](float grey, ToneOptions options) {
        Image image(1, 1);
        image.set_rgb(0, 0, {grey, grey, grey});
        return tone_map(image, options).at(0, 0);
    };
    CHECK(mapped(0.125f, {.exposure = 2}) == 0.5f);
    CHECK(mapped(3, {.curve = ToneCurve::reinhard}) == doctest::Approx(0.75));
    CHECK(mapped(1 / 0.6f, {.curve = ToneCurve::aces}) == doctest::Approx(2.54 / 3.16));
    for (const ToneCurve curve : {ToneCurve::clamp, ToneCurve::reinhard, ToneCurve::aces}) {
        CHECK(mapped(std::numeric_limits<float>::infinity(), {0, curve}) == doctest::Approx(1));
        CHECK(mapped(std::nanf(""), {0, curve}) == 0);
        CHECK(mapped(-1, {0, curve}) == 0);
    }
}

TEST_CASE("a half-covered pixel is toned as its surface is") {
    Image image(1, 1, 4);
    image.set_rgb(0, 0, {1.5f, 1.5f, 1.5f});
    image.at(0, 0, 3) = 0.5f;
    const Image toned = tone_map(image, {.curve = ToneCurve::reinhard});
    CHECK(toned.at(0, 0) == doctest::Approx(0.75 * 0.5));
    CHECK(toned.alpha(0, 0) == 0.5f);
}

TEST_CASE("comparison meets its closed forms") {
    Image reference(4, 2);
    for (float& value : reference.values()) value = 0.5f;
    Image image = reference;
    CHECK(std::isinf(compare_images(image, reference).psnr));
    CHECK(difference_map(image, reference) == Image(4, 2));

    image.at(3, 1, 2) = 1;
    image.at(0, 0, 0) = 0.25f;
    const double squares = 0.25 + 0.0625;
    const ImageDifference found = compare_images(image, reference, 0.25);
    CHECK(found.rmse == doctest::Approx(std::sqrt(squares / 24)));
    CHECK(found.psnr == doctest::Approx(10 * std::log10(24 / squares)));
    CHECK(found.relative_mse == doctest::Approx(squares / 0.26 / 24));
    CHECK(found.max_error == 0.5);
    CHECK(std::pair(found.max_error_x, found.max_error_y) == std::pair(3, 1));
    CHECK(found.differing_share == 0.125);
    CHECK(difference_map(image, reference).rgb(0, 0) == heat_color(0.5f));

    image.at(1, 1) = std::nanf("");
    CHECK(std::isinf(compare_images(image, image).rmse));
    CHECK(compare_images(Image(1, 1, 4), Image(1, 1, 1)).max_error == 1);
    CHECK(contains(refusal([&] { compare_images(image, Image(2, 4)); }), "4x2 and 2x4"));
}

}  // namespace pluck::test
