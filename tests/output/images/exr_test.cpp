#include <doctest/doctest.h>

#include "output/images/samples.hpp"
#include "support/program.hpp"

namespace pluck::test {

TEST_CASE("an EXR's layer is chosen by name") {
    const auto layer = [](const char* name) { return read_image(foreign_sample(name)); };
    CHECK(layer("ramp/combined.exr:View.AO").at(3, 3) == 0.25f);
    CHECK(layer("ramp/combined.exr:AO").at(3, 3) == 0.25f);
    CHECK(layer("ramp/combined.exr:Depth").at(3, 3) == 2);
    CHECK(layer("ramp/parts.exr:albedo").at(3, 3) == 0.25f);
    CHECK(layer("ramp/parts.exr:beauty.G").at(3, 8) == 0.25f);
    CHECK(layer("ramp/plain-and-layer.exr:Z").channels() == 1);
    CHECK(layer("other/ambiguous.exr:normal") == ramp_image());
    CHECK(layer("other/ambiguous.exr:Z").at(0, 0) == 7);

    const std::string list = "FILE.exr:LAYER to choose among Z, diffuse, normal";
    CHECK(contains(refusal([&] { layer("other/ambiguous.exr"); }), list));
    CHECK(contains(refusal([&] { layer("other/ambiguous.exr:AO"); }),
                   "no layer \"AO\"; write " + list));
    CHECK(contains(refusal([&] { layer("ramp/combined.exr:View"); }), "several layers \"View\""));
}

TEST_CASE("an EXR's picture is its display window") {
    const Image image = read_image(foreign_sample("other/windows.exr"));
    REQUIRE(std::pair(image.width(), image.height()) == std::pair(20, 8));
    CHECK(image.rgb(0, 1) == Rgb{});
    CHECK(image.rgb(0, 2) == ramp_image().rgb(2, 0));
    CHECK(image.rgb(17, 7) == ramp_image().rgb(19, 5));
    CHECK(image.rgb(18, 7) == Rgb{});
    CHECK(read_image(foreign_sample("other/layer.exr")).rgb(19, 17) == ramp_image().rgb(14, 12));
}

TEST_CASE("an EXR's chromaticities apply to colour and not to data") {
    for (const char* name : {"other/aces.exr", "other/xyz.exr"}) {
        CHECK(is_near(read_image(foreign_sample(name)).rgb(0, 0), {1, 0, 0}, 1e-3f));
        CHECK(decoded_texture(sample_bytes(name), TextureUse::color).image.rgba_float[0] > 0.99f);
        CHECK(decoded_texture(sample_bytes(name), TextureUse::raw).image.rgba_float[0] < 0.44f);
    }
}

TEST_CASE("float textures are linear, unclamped, and no longer multiplied by alpha") {
    const std::string grey = sample_bytes("other/grey-alpha.exr");
    CHECK(decoded_texture(grey, TextureUse::color).image.rgba_float ==
          std::vector<float>{4, 4, 4, 0.5f});
    CHECK(decoded_texture(grey, TextureUse::raw).image.rgba_float ==
          std::vector<float>{2, 2, 2, 0.5f});

    const TextureImage data = read_texture_image(foreign_sample("ramp/rle.exr"), TextureUse::raw);
    CHECK(data.image.rgba_float[2] == 0.5f);
    CHECK(data.image.rgba[2] == 188);
    CHECK_FALSE(data.suits_either_use);
    const ByteImage bytes = read_byte_image(foreign_sample("ramp/rle.exr"));
    CHECK(bytes.rgba[2] == 188);
    CHECK(bytes.rgba_float.empty());
}

}  // namespace pluck::test
