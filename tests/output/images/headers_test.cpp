// What Radiance, Netpbm, TGA and BMP headers say of values and layout.
#include <doctest/doctest.h>

#include <algorithm>

#include "output/images/samples.hpp"
#include "support/program.hpp"

namespace pluck::test {
namespace {

using namespace std::string_literals;
using Codes = std::vector<std::uint8_t>;

std::vector<float> reds_of(const std::string& bytes) {
    const Image image = decoded(bytes);
    std::vector<float> reds;
    for (std::size_t i = 0; i < image.values().size(); i += image.channels())
        reds.push_back(image.values()[i]);
    return reds;
}

Codes codes_of(const std::string& bytes) {
    return decoded_texture(bytes, TextureUse::raw).image.rgba;
}

std::string bmp_numbers(std::initializer_list<std::int64_t> numbers) {
    std::string bytes;
    for (const std::int64_t number : numbers) {
        for (const int shift : {0, 8, 16, 24}) bytes += static_cast<char>(number >> shift);
    }
    return bytes;
}

std::string bmp_file(int width, int height, int bits, int compression, const std::string& tables,
                     const std::string& pixels) {
    return "BM" +
           bmp_numbers({0, 0, 54 + std::ssize(tables), 40, width, height, 1 | bits << 16,
                        compression, 0, 0, 0, 0, 0}) +
           tables + pixels;
}

/// Two pixels in a row.
std::string tga_file(char bits, char descriptor, const std::string& pixels) {
    return std::string{0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, bits, descriptor} + pixels;
}

}  // namespace

TEST_CASE("a Radiance header's variables are followed") {
    const auto white = [](const std::string& lines) {
        return decoded("#?RADIANCE\n" + lines + "\n-Y 1 +X 1\n\x80\x80\x80\x81").rgb(0, 0);
    };
    CHECK(white("") == Rgb{1, 1, 1});
    CHECK(white("EXPOSURE=2\r\nEXPOSURE= +4e0\n\tEXPOSURE=100\n# EXPOSURE=3\n") ==
          Rgb{1, 1, 1} / 8);
    CHECK(white("COLORCORR=1 2 4\nEXPOSURE=0.5\n") == Rgb{2, 1, 0.5f});
    CHECK(white("EXPOSURE=0\nPRIMARIES=0 0 0 0 0 0 0 0\n") == Rgb{1, 1, 1});
    // The sums of the rows of sRGB's matrix.
    CHECK(is_near(white("FORMAT=32-bit_rle_xyze\n"), {1.2050f, 0.9483f, 0.9086f}, 1e-3f));
    CHECK(is_near(white("COLORCORR=1 1e9 1e9\nPRIMARIES=.708 .292 .17 .797 .131 .046 .3127 .329\n"),
                  {1.6605f, -0.1246f, -0.0182f}, 1e-3f));
    CHECK(contains(refusal([&] { white("FORMAT=ascii\n"); }), "neither RGBE nor XYZE"));
    CHECK(contains(refusal([&] { white("EXPOSURE=2,5\n"); }), "\"2,5\" for EXPOSURE"));
}

TEST_CASE("Radiance's eight orientations") {
    std::string pixels;
    for (char value = 1; value <= 6; ++value) pixels += value + "\0\0\x88"s;
    const auto reds = [&](const std::string& size) {
        return reds_of("#?RGBE\n\n" + size + '\n' + pixels);
    };
    CHECK(reds("-Y 2 +X 3") == std::vector<float>{1, 2, 3, 4, 5, 6});
    CHECK(reds("-Y 2 -X 3") == std::vector<float>{3, 2, 1, 6, 5, 4});
    CHECK(reds("+Y 2 +X 3") == std::vector<float>{4, 5, 6, 1, 2, 3});
    CHECK(reds("+Y 2 -X 3") == std::vector<float>{6, 5, 4, 3, 2, 1});
    CHECK(reds("+X 3 -Y 2") == std::vector<float>{1, 3, 5, 2, 4, 6});
    CHECK(reds("+X 3 +Y 2") == std::vector<float>{2, 4, 6, 1, 3, 5});
    CHECK(reds("-X 3 -Y 2") == std::vector<float>{5, 3, 1, 6, 4, 2});
    CHECK(reds("-X 3 +Y 2") == std::vector<float>{6, 4, 2, 5, 3, 1});
    CHECK(contains(refusal([&] { reds("+X 3 +X 2"); }), "lacks a size"));
}

TEST_CASE("Radiance's old run lengths") {
    const std::string pixels = "\7\0\0\x88\1\1\1\2\1\1\1\1\x09\0\0\x88"s;
    const std::vector<float> reds = reds_of("#?\n\n-Y 1 +X 260\n" + pixels);
    CHECK(std::ranges::count(reds, 7) == 1 + 2 + 256);
    CHECK(reds.back() == 9);
    CHECK(contains(refusal_of_bytes("#?\n\n-Y 1 +X 200\n" + pixels), "does not fit"));
}

TEST_CASE("Netpbm's forms, maxval and scale") {
    CHECK(reds_of("P1\n# note\n3 1\n01 0") == std::vector<float>{1, 0, 1});
    CHECK(reds_of("\xEF\xBB\xBFP1 1 1 0") == std::vector<float>{1});
    CHECK(contains(refusal_of_bytes("\xFF\xFEP\0"s), "UTF-16"));
    CHECK(reds_of("P4 2 2\n\x80\x40") == std::vector<float>{0, 1, 1, 0});
    CHECK(codes_of("P2 1#note\n1 15\r\n5\r\n") == Codes{85, 85, 85, 255});
    CHECK(decoded_texture("P5 1 1 1000\n\1\x90", TextureUse::raw).image.rgba16[0] == 65535 * 0.4);
    CHECK(codes_of("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nENDHDR\n\n\7") ==
          Codes{10, 10, 10, 7});
    CHECK(contains(refusal_of_bytes("P2 1 1 15 16"), "above the maxval"));
    CHECK(reds_of("Pf\n# note\n1 1\n+2.5\n\x40\0\0\0"s) == std::vector<float>{5});
}

TEST_CASE("a TGA's direction, palette and alpha") {
    const std::string pixels = "\1\2\3\x80\4\5\6\x80";
    CHECK(codes_of(tga_file(32, 8, pixels)) == Codes{3, 2, 1, 128, 6, 5, 4, 128});
    CHECK(codes_of(tga_file(32, 16, pixels)) == Codes{6, 5, 4, 255, 3, 2, 1, 255});
    CHECK(decoded_texture(tga_file(32, 0, "\1\2\3\4\5\6\7\x08"), TextureUse::raw).warnings.size() ==
          1);
    CHECK(codes_of(tga_file(16, 1, "\0\xFC\x1F\0"s)) == Codes{255, 0, 0, 255, 0, 0, 255, 0});
    CHECK(codes_of("\0\1\1\5\0\1\0\x18\0\0\0\0\1\0\1\0\x08\0\1\2\3\5"s) == Codes{3, 2, 1, 255});

    const auto extended = [&](char gamma, char attributes) {
        std::string area(495, '\0');
        area[478] = gamma;
        area[480] = 1;
        area[494] = attributes;
        return tga_file(32, 8, pixels) + area + bmp_numbers({26, 0}) + "TRUEVISION-XFILE.\0"s;
    };
    CHECK(codes_of(extended(0, 4)) == Codes{6, 4, 2, 128, 12, 10, 8, 128});
    CHECK(reds_of(extended(1, 1)) == std::vector<float>{3 / 255.0f, 6 / 255.0f});
}

TEST_CASE("a BMP's direction, fields and runs") {
    const std::string black_white = bmp_numbers({0, 0xFFFFFF});
    CHECK(reds_of(bmp_file(1, 2, 1, 0, black_white, bmp_numbers({128, 0}))) ==
          std::vector<float>{0, 1});
    CHECK(reds_of(bmp_file(1, -2, 1, 0, black_white, bmp_numbers({128, 0}))) ==
          std::vector<float>{1, 0});
    CHECK(codes_of(bmp_file(1, 1, 32, 0, "gap!", "\1\2\3\0"s)) == Codes{3, 2, 1, 255});
    const std::string ten_bits =
        bmp_file(1, 1, 32, 3, bmp_numbers({1023 << 20, 1023 << 10, 1023}), bmp_numbers({341}));
    CHECK(decoded_texture(ten_bits, TextureUse::raw).image.rgba16[2] == 65535 / 3);
    // A run of two colours in turn, a jump, three literals and the end.
    CHECK(reds_of(bmp_file(7, 1, 4, 2, black_white, "\3\x10\0\2\1\0\0\3\x11\0\0\1"s)) ==
          std::vector<float>{1, 0, 1, 0, 1, 1, 0});
}

}  // namespace pluck::test
