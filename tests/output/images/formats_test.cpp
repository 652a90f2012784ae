#include <doctest/doctest.h>

#include <algorithm>
#include <map>

#include <pluck/output/compare.hpp>

#include "output/images/samples.hpp"
#include "support/program.hpp"

namespace pluck::test {

using namespace std::string_literals;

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

TEST_CASE("files from other writers") {
    // By name or else by extension; the rest have eight bits.
    const std::map<std::string, double> allowed{{".exr", 0},
                                                {"b44.exr", 0.005},
                                                {"b44a.exr", 0.005},
                                                {"dwaa.exr", 0.01},
                                                {"dwab.exr", 0.01},
                                                {"chroma.exr", 0.07},
                                                {"ten-bit.ppm", 2e-3},
                                                {".jpg", 0.015},
                                                {"lossy.webp", 0.03},
                                                {"sixteen-bit.png", 1e-4},
                                                {"fields-565.bmp", 0.03}};
    int count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(foreign_sample("ramp"))) {
        const std::string name = entry.path().filename(), extension = entry.path().extension();
        CAPTURE(name);
        Image expected = ramp_image();
        if (extension != ".exr" && extension != ".hdr") {
            for (float& value : expected.values()) value = srgb_to_linear(value);
        }
        const auto found = allowed.find(allowed.contains(name) ? name : extension);
        CHECK(compare_images(read_image(entry), expected).max_error <=
              (found != allowed.end() ? found->second : 0.005));
        CHECK(read_byte_image(entry).rgba.size() == 20 * 18 * 4);
        ++count;
    }
    CHECK(count == 30);
}

TEST_CASE("files with palettes") {
    const Image flag = decoded("P3 4 2 1  1 0 0 1 0 0 1 0 0 0 1 0  0 0 1 1 1 1 1 1 1 1 1 1");
    for (const char* name : {"flag-runs.bmp", "flag-four-bit.bmp", "flag.gif", "flag-indexed.tga",
                             "flag-indexed.png"}) {
        CAPTURE(name);
        CHECK(compare_images(read_image(foreign_sample("other") / name), flag).max_error == 0);
    }
}

TEST_CASE("a file cut off anywhere is refused") {
    std::vector<std::string> files;
    for (const char* extension : {"png", "exr", "pfm", "hdr", "jpg"}) {
        files.push_back(encoded(noise_image(9, 20, 3), extension));
    }
    files.push_back(encoded(noise_image(5, 20, 3), "hdr"));  // too narrow for run lengths
    for (const auto& entry : std::filesystem::directory_iterator(foreign_sample("ramp"))) {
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
    CHECK(contains(refusal([] { image_format("a.tif"); }), ".png, .exr"));
    CHECK(contains(refusal_of_bytes("\xABKTX 20\xBB\r\n\x1A\n"), "KTX2, which is not supported"));
    CHECK(contains(refusal_of_bytes("DDS |\0\0\0"s), "DDS"));
    CHECK(contains(refusal_of_bytes("\0\0\0 ftypavif"s), "AVIF"));
    CHECK(contains(refusal_of_bytes("II*\0\x08\0\0\0"s), "TIFF"));
    CHECK(contains(refusal_of_bytes(sample_bytes("other/animated.webp")), "animated"));
    CHECK(contains(refusal_of_bytes(sample_bytes("other/deep.exr")), "deep"));
}

TEST_CASE("a small file that claims to be large is refused") {
    const auto patched = [](const char* name, std::string_view after, std::size_t skip,
                            std::string_view with) {
        std::string bytes = sample_bytes(name);
        return refusal_of_bytes(
            bytes.replace(bytes.find(after) + after.size() + skip, with.size(), with));
    };
    const std::string corner = "\x7F\x3E\0\0\x7F\x3E\0\0"s, too_large = "cannot hold 16000x16000";
    CHECK(contains(patched("ramp/interlaced.png", "IHDR", 0, "\0\0\x3E\x80\0\0\x3E\x80"s),
                   too_large));
    CHECK(contains(patched("ramp/progressive.jpg", "\xFF\xC2", 3, "\x3E\x80\x3E\x80"), too_large));
    CHECK(contains(patched("other/flag-runs.bmp", "BM", 16, "\x80\x3E\0\0\x80\x3E"s), too_large));
    CHECK(contains(patched("ramp/packed.tga", "", 12, "\x80\x3E\x80\x3E"), too_large));
    CHECK(contains(patched("other/flag.gif", "GIF", 3, "\x80\x3E\x80\x3E"), too_large));
    CHECK(contains(refusal_of_bytes("P2 16000 16000 9 1 2 3"), too_large));
    CHECK(contains(patched("ramp/dwab.exr", "dataWindow", 19, corner), too_large));
    CHECK(
        contains(patched("ramp/dwab.exr", "displayWindow", 19, corner), "display window of 16000"));
    CHECK(contains(patched("ramp/tiled.exr", "tiledesc", 5, corner), "15999x15999"));
    CHECK(contains(patched("ramp/parts.exr", "string", 1, "\xFF\xFF\xFF\x7F"), "cut off"));
    CHECK(contains(patched("ramp/lossless.webp", "VP8L", 5, "\xFF\xFE\xBF\x0F"),
                   "cut off or damaged"));
    // The reverse: one pixel, and a stream that goes on.
    CHECK(contains(patched("other/flat-large.png", "IHDR", 0, "\0\0\0\1\0\0\0\1"s),
                   "more than its header"));
}

TEST_CASE("a small file that is truly large is read") {
    CHECK(read_image(foreign_sample("other/flat-large.png")).height() == 4096);
    CHECK(read_image(foreign_sample("other/flat-large.exr")).height() == 1024);
    CHECK(read_image(foreign_sample("other/flat-large.webp")).height() == 1024);
}

}  // namespace pluck::test
