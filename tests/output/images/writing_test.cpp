#include <doctest/doctest.h>
#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include <pluck/accel/runtime.hpp>
#include <pluck/output/compare.hpp>

#include "color/srgb_bytes.hpp"
#include "formats/deflate.hpp"
#include "formats/huffman.hpp"
#include "output/images/samples.hpp"
#include "support/program.hpp"

namespace pluck::test {

TEST_CASE("the table of sRGB bytes agrees with the formula around every step") {
    const output::SrgbEncoder& srgb_byte = output::SrgbEncoder::get();
    int wrong = 0;
    for (int code = 0; code < 255; ++code) {
        float value = srgb_to_linear((code + 0.5f) / 255) * (1 - 1e-5f);
        for (int step = 0; step < 400; ++step, value = std::nextafter(value, 2.0f)) {
            wrong += srgb_byte(value) != std::lrint(255 * linear_to_srgb(value));
        }
    }
    CHECK(wrong == 0);
    CHECK(srgb_byte(std::numeric_limits<float>::infinity()) == 255);
    CHECK(srgb_byte(std::nanf("")) == 0);
}

TEST_CASE("libdeflate reads what the Huffman coder writes") {
    std::minstd_rand random(1);
    std::string noise(300001, '\0'), lopsided;  // the second wants codes longer than are allowed
    for (char& byte : noise) byte = static_cast<char>(random() % 16 * (random() % 16));
    for (int byte = 0; byte < 17; ++byte) lopsided.append(1 << byte, static_cast<char>(byte));
    for (const std::string& bytes :
         {noise, lopsided, std::string("a"), std::string(1 << 17, 'a')}) {
        std::vector<char> packed(bytes.size() + 200);
        std::string again(bytes.size(), '\0');
        const std::size_t size = output::deflate_literals(bytes, packed);
        CHECK(output::inflate_raw({packed.data(), size}, again) == bytes.size());
        CHECK((again == bytes));
        std::vector<char> too_small(size - 1);
        CHECK(output::deflate_literals(bytes, too_small) == 0);
    }
}

TEST_CASE("a large picture, which is packed quickly, keeps every bit") {
    Image image = noise_image(1024, 520, 4);
    std::ranges::fill(image.values().first(image.values().size() / 2), 0.5f);
    const std::string bytes = encoded(image, "exr");
    CHECK(bytes.size() < image.values().size_bytes() / 2);
    CHECK((decoded(bytes) == image));
}

TEST_CASE("a PNG says that it is sRGB") {
    using namespace std::string_literals;
    CHECK(encoded(Image(1, 1), "png").substr(33, 13) == "\0\0\0\1sRGB\0\xAE\xCE\x1C\xE9"s);
}

TEST_CASE("JPEG is close, and shows what is clear as black") {
    CHECK(compare_images(decoded(encoded(ramp_image(), "JPEG")), ramp_image()).rmse < 0.01);
    CHECK(decoded(encoded(Image(3, 2, 4), "jpg")) == Image(3, 2));
    CHECK(contains(refusal([] { encoded(Image(65536, 1), "jpg"); }), "65535"));
}

TEST_CASE("files are the same for any number of threads") {
    const Image image = noise_image(200, 400, 4);
    for (const char* extension : {"png", "exr"}) {
        const std::string on_all_threads = encoded(image, extension);
        const ThreadLimit one(1);
        CHECK((encoded(image, extension) == on_all_threads));
    }
    CHECK(decoded(encoded(image, "exr")) == image);
}

TEST_CASE("an EXR can be written to a pipe, and a full disk is an error") {
    const ScratchFolder folder;
    const Image image = noise_image(9, 40, 3);
    REQUIRE(mkfifo((folder / "pipe.exr").c_str(), 0600) == 0);
    Process reader({"cat", folder / "pipe.exr"});
    write_image(folder / "pipe.exr", image);
    CHECK(decoded(reader.wait().out) == image);

    std::filesystem::create_symlink("/dev/full", folder / "full.jpg");
    CHECK_THROWS_WITH(write_image(folder / "full.jpg", image), doctest::Contains("No space left"));
}

}  // namespace pluck::test
