// What PNG, JPEG and WebP files say of their colours and orientation.
#include <doctest/doctest.h>

#include <cmath>

#include "output/images/samples.hpp"
#include "support/program.hpp"

namespace pluck::test {
namespace {

using namespace std::string_literals;

std::string png_numbers(std::initializer_list<std::size_t> numbers) {
    std::string bytes;
    for (const std::size_t number : numbers) {
        for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(number >> shift);
    }
    return bytes;
}

/// With a checksum of 0, which is not read.
std::string chunk(const std::string& type, const std::string& data) {
    return png_numbers({data.size()}) + type + data + png_numbers({0});
}

/// One pixel of RGB in sixteen bits, uncompressed.
std::string png_pixel(const std::string& chunks, std::size_t r, std::size_t g, std::size_t b) {
    const std::string row = png_numbers({r, g << 16 | b}).substr(1);
    return "\x89PNG\r\n\x1A\n" + chunk("IHDR", png_numbers({1, 1}) + "\x10\2\0\0\0"s) + chunks +
           chunk("IDAT", "\x78\1\1\7\0\xF8\xFF"s + row + png_numbers({0})) + chunk("IEND", "");
}

float png_grey(const std::string& chunks, double code) {
    const auto value = static_cast<std::size_t>(std::lround(code * 65535));
    return decoded(png_pixel(chunks, value, value, value)).at(0, 0);
}

auto to_three_digits(double value) {
    return doctest::Approx(value).epsilon(1e-3);
}

}  // namespace

TEST_CASE("a PNG's transfer function is followed") {
    const std::string linear = chunk("gAMA", png_numbers({100000}));
    CHECK(png_grey(linear, 0.5) == to_three_digits(0.5));
    CHECK(png_grey(chunk("gAMA", png_numbers({55556})), 0.5) ==
          to_three_digits(std::pow(0.5, 1.8)));
    CHECK(png_grey(chunk("gAMA", png_numbers({45455})), 0.5) == png_grey("", 0.5));
    CHECK(png_grey(linear + chunk("sRGB", "\0"s), 0.5) == png_grey("", 0.5));
    CHECK(png_grey(chunk("sRGB", "\0"s) + chunk("cICP", "\1\x08\0\1"s), 0.5) ==
          to_three_digits(0.5));
    CHECK(png_grey(chunk("cICP", "\1\x08\0\0"s), 235.0 / 255) == to_three_digits(1));
    // PQ has 1000 nits at 0.7518, and HLG has a twelfth of its peak at 0.5.
    CHECK(png_grey(chunk("cICP", "\x09\x10\0\1"s), 0.75183) == to_three_digits(1000.0 / 203));
    CHECK(png_grey(chunk("cICP", "\x09\x12\0\1"s), 0.5) == to_three_digits(1 / 12.0 / 0.26496));
}

TEST_CASE("a PNG's primaries are followed") {
    const Rgb p3_red{1.2249f, -0.0421f, -0.0196f};
    const std::string points = png_numbers({31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000});
    for (const std::string& chunks : {chunk("cHRM", points), chunk("cICP", "\x0C\x0D\0\1"s)}) {
        CHECK(is_near(decoded(png_pixel(chunks, 65535, 0, 0)).rgb(0, 0), p3_red, 1e-3f));
    }
}

TEST_CASE("an ICC profile is followed for colour, and not for data") {
    const std::vector<std::uint8_t> stored{160, 110, 60, 255};
    const Rgb by_little_cms{177, 110, 54};
    for (const char* name :
         {"other/wide-gamut.png", "other/wide-gamut.jpg", "other/wide-gamut.webp"}) {
        CAPTURE(name);
        const Rgb linear = read_image(foreign_sample(name)).rgb(0, 0);
        const Rgb codes{linear_to_srgb(linear.r), linear_to_srgb(linear.g),
                        linear_to_srgb(linear.b)};
        CHECK(is_near(codes * 255, by_little_cms, 1.5f));
        const TextureImage color = read_texture_image(foreign_sample(name), TextureUse::color);
        if (contains(name, ".jpg")) {
            CHECK(color.image.rgba == read_byte_image(foreign_sample(name)).rgba);
            CHECK(contains(color.warnings.at(0), "profile is ignored"));
            continue;
        }
        CHECK(std::abs(color.image.rgba16.at(0) - codes.r * 65535) <= 1);
        CHECK(color.image.rgba == read_byte_image(foreign_sample(name)).rgba);
        CHECK_FALSE(color.suits_either_use);
    }
    CHECK(decoded_texture(sample_bytes("other/wide-gamut.png"), TextureUse::raw).image.rgba ==
          stored);
    CHECK(read_byte_image(foreign_sample("other/wide-gamut.png")).rgba == stored);
    for (const char* name : {"other/flag-srgb-profile.png", "ramp/interlaced.png"}) {
        CHECK(decoded_texture(sample_bytes(name), TextureUse::color).suits_either_use);
    }
}

TEST_CASE("a colour space that is not followed brings a warning") {
    for (const std::string& chunks :
         {chunk("iCCP", "name\0\0junk"s), chunk("cICP", "\2\2\0\1"s),
          chunk("gAMA", png_numbers({0})), chunk("cHRM", std::string(32, '\0'))}) {
        const std::string png = png_pixel(chunks, 1, 2, 3);
        CHECK(decoded(png) == decoded(png_pixel("", 1, 2, 3)));
        CHECK(decoded_texture(png, TextureUse::color).warnings.size() == 1);
        CHECK(decoded_texture(png, TextureUse::raw).warnings.empty());
    }
    std::vector<std::string> warnings;
    read_image(foreign_sample("ramp/cmyk.jpg"), warnings);
    CHECK(contains(warnings.at(0), "cmyk.jpg: is CMYK"));
}

TEST_CASE("sixteen-bit textures keep their bits") {
    const ByteImage image =
        decoded_texture(png_pixel("", 0x1234, 1, 0xFFFE), TextureUse::color).image;
    CHECK(image.rgba16 == std::vector<std::uint16_t>{0x1234, 1, 0xFFFE, 0xFFFF});
    CHECK(image.rgba == std::vector<std::uint8_t>{0x12, 0, 0xFF, 0xFF});
    const std::string linear = png_pixel(chunk("gAMA", png_numbers({100000})), 11796, 0, 0);
    CHECK(decoded_texture(linear, TextureUse::raw).image.rgba16[0] == 11796);
    CHECK(decoded_texture(linear, TextureUse::color).image.rgba16[0] / 65535.0 ==
          to_three_digits(0.46136));
}

TEST_CASE("a PNG's significant bits and colour key are followed") {
    const std::string twelve_bits = png_pixel(chunk("sBIT", "\x0C\x0C\x0C"), 0xFFF0, 0x1234, 0);
    CHECK(decoded_texture(twelve_bits, TextureUse::raw).image.rgba16 ==
          std::vector<std::uint16_t>{0xFFFF, 0x1234, 0, 0xFFFF});
    const Image keyed = read_image(foreign_sample("other/keyed.png"));
    CHECK(std::pair(keyed.alpha(2, 0), keyed.alpha(3, 0)) == std::pair(1.0f, 0.0f));
}

TEST_CASE("Exif turns pictures, and not textures") {
    for (const char* name : {"other/turned.jpg", "other/turned.webp"}) {
        const Image image = read_image(foreign_sample(name));
        REQUIRE(image.width() == 2);
        CHECK(is_near(image.rgb(0, 0), {0, 0, 1}, 0.03f));
        CHECK(read_texture_image(foreign_sample(name), TextureUse::color).image.width == 4);
    }
    // Where the stored top right pixel goes, by Exif's table of what row 0 and column 0 are.
    const std::pair<int, int> green_at[] = {{3, 0}, {0, 0}, {0, 1}, {3, 1},
                                            {0, 3}, {1, 3}, {1, 0}, {0, 0}};
    for (std::size_t code = 1; code <= 8; ++code) {
        const std::string exif = "MM\0*\0\0\0\x08\0\1\1\x12\0\3"s + png_numbers({1, code << 16, 0});
        const Image image =
            decoded(sample_bytes("other/flag-indexed.png").insert(33, chunk("eXIf", exif)));
        REQUIRE(image.width() == (code < 5 ? 4 : 2));
        CHECK(image.rgb(green_at[code - 1].first, green_at[code - 1].second) == Rgb{0, 1, 0});
    }
}

}  // namespace pluck::test
