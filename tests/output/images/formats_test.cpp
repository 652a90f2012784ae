#include <doctest/doctest.h>

#include <algorithm>

#include <pluck/output/compare.hpp>

#include "output/images/samples.hpp"
#include "support/program.hpp"

namespace pluck::test {
namespace {

using namespace std::string_literals;

std::string encoded(const Image& image, const std::string& extension) {
    const ScratchFolder folder;
    write_image(folder / ("image." + extension), image);
    return read_bytes(folder / ("image." + extension));
}

std::string refusal_of_bytes(const std::string& bytes) {
    return refusal([&] { decoded(bytes); });
}

std::filesystem::path foreign_sample(const std::string& name) {
    return source_folder() / "tests/output/samples" / name;
}

}  // namespace

TEST_CASE("EXR and PFM keep every bit, and HDR eight of them") {
    for (const int channels : {1, 3, 4}) {
        const Image image = noise_image(37, 21, channels, 100);
        CHECK(decoded(encoded(image, "EXR")) == image);
        CHECK(decoded(encoded(noise_image(1, 1, channels), "exr")) == noise_image(1, 1, channels));
        if (channels == 4) continue;
        CHECK(decoded(encoded(image, "pfm")) == image);
        CHECK(compare_images(decoded(encoded(image, "hdr")), image).max_error <= 0.5);
    }
}

TEST_CASE("PNG holds sRGB, with colour not multiplied by alpha") {
    Image image(2, 1, 4);
    std::ranges::copy(std::array{0.09f, 0.0f, 5.0f, 0.5f, -1.0f, 1.0f, 0.0f, 1.0f},
                      image.values().begin());
    const std::string bytes = encoded(image, "png");
    const ByteImage stored = decode_byte_image(std::as_bytes(std::span(bytes)), "sample");
    CHECK(stored.has_alpha);
    CHECK(stored.rgba == std::vector<std::uint8_t>{118, 0, 255, 128, 0, 255, 0, 255});
    CHECK(decoded(bytes).at(0, 0) == doctest::Approx(0.09).epsilon(0.002));
}

TEST_CASE("PFM has its bottom row first, in either byte order") {
    const std::string little = "Pf\n1 2\n-1.0\n\0\0\x80\x3f\0\0\0\x40"s;
    const Image image = decoded(little);
    CHECK(image.at(0, 0) == 2);
    CHECK(image.at(0, 1) == 1);
    CHECK(encoded(image, "pfm") == little);
    CHECK(decoded("Pf\r\n1 2\r\n1\r\n\x3f\x80\0\0\x40\0\0\0"s) == image);
    CHECK(decoded("Pf 1 1 -1\n\n\0\x80\x3f"s).at(0, 0) > 1);
}

// Each holds 20x18 pixels: red is x / 32, green is y / 32 and blue is 0.5, in the file's own terms.
TEST_CASE("files from other writers") {
    for (const std::string name :
         {"half-piz.exr", "tiled.exr", "bottom-up.exr", "layer.exr", "sixteen-bit.png",
          "progressive.jpg", "packed.tga", "plain.bmp"}) {
        CAPTURE(name);
        const Image image = read_image(foreign_sample(name));
        Image expected(20, 18);
        const auto linear = [&](float v) { return name.ends_with("exr") ? v : srgb_to_linear(v); };
        for (int y = 0; y < 18; ++y) {
            for (int x = 0; x < 20; ++x) {
                expected.set_rgb(x, y, {linear(x / 32.0f), linear(y / 32.0f), linear(0.5f)});
            }
        }
        const double allowed = name.ends_with("exr") ? 0 : name.ends_with("png") ? 1e-4 : 0.015;
        CHECK(compare_images(image, expected).max_error <= allowed);
        CHECK(read_byte_image(foreign_sample(name)).rgba.size() == 20 * 18 * 4);
    }
}

TEST_CASE("a file cut off anywhere is refused") {
    std::vector<std::string> files;
    for (const char* extension : {"png", "exr", "pfm", "hdr"}) {
        files.push_back(encoded(noise_image(9, 20, 3), extension));
    }
    files.push_back(encoded(noise_image(5, 20, 3), "hdr"));  // too narrow for run lengths
    for (const auto& entry : std::filesystem::directory_iterator(foreign_sample(""))) {
        files.push_back(read_bytes(entry));
    }
    for (const std::string& bytes : files) {
        CAPTURE(bytes.size());
        constexpr std::size_t optional_footer = 32;
        for (std::size_t size = 0; size + optional_footer < bytes.size(); size += 1 + size / 16) {
            CAPTURE(size);
            CHECK(refusal_of_bytes(bytes.substr(0, size)).starts_with("sample: "));
        }
    }
}

TEST_CASE("what is not an image is named for what it is") {
    CHECK(contains(refusal_of_bytes(""), "empty"));
    CHECK(contains(refusal_of_bytes("version https://git-lfs.github.com/spec/v1\n"), "Git LFS"));
    CHECK(contains(refusal_of_bytes("v 0 0 0\nv 1 0 0\n"), "is not a PNG"));
    CHECK(contains(refusal_of_bytes("PF\n16000 16000\n-1\n1234"), "cut off"));
    CHECK(contains(refusal_of_bytes("PF\n40000 40000\n-1\n1234"), "limit"));
    CHECK(contains(refusal_of_bytes("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 9000 +X 9000\n"),
                   "cannot hold 9000x9000"));
    CHECK(contains(refusal([] { read_image(source_folder()); }), "directory"));
    CHECK(contains(refusal([] { image_format("a.jpg"); }), ".png, .exr"));
}

}  // namespace pluck::test
