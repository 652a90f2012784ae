#include <string_view>

#include <pluck/output/color.hpp>
#include <pluck/output/compare.hpp>
#include <pluck/output/image.hpp>
#include <pluck/output/image_file.hpp>
#include <pluck/output/tone_map.hpp>

#include "expect.hpp"

namespace {

using namespace pluck;

static_assert(static_cast<int>(ImageFormat::hdr) == 3 && static_cast<int>(ToneCurve::aces) == 2);

void use_colors() {
    Rgb color{1, 2, 4};
    ((color += color) *= Rgb{.r = 1, .g = 0.5f, .b = 0.25f}) *= 0.5f;
    expect((2 * color + color * 2 - color * color) / 3 == color && near(luminance(color), 1));
    expect(near(linear_to_srgb(srgb_to_linear(0.5f)), 0.5) && max_component(heat_color(1)) > 0.5f);
}

Image two_pixels() {
    Image image(2, 1);
    image.set_rgb(0, 0, {1, 0.5f, 0.25f});
    image.at(1, 0, 2) = 1;
    return image;
}

void use_images() {
    const Image image = two_pixels(), black(2, 1, 3);
    expect(image.width() == 2 && image.height() == 1 && image.channels() == 3 && Image().empty());
    expect(image.values()[5] == 1 && image.at(0, 0) == 1 && image.alpha(0, 0) == 1);
    expect(max_image_side >= 65536 && max_image_pixels >= 1 << 28);
    expect(is_refused([] { check_image_size(0, 1); }));

    expect(tone_map(image) == image && tone_map(image, {-1, ToneCurve::clamp}).at(0, 0) == 0.5f);
    expect(tone_map(image, ToneOptions{.exposure = 0, .curve = ToneCurve::reinhard}).at(0, 0) < 1);

    const ImageDifference found = compare_images(image, black, 0.5), listed{1, 2, 3, 4, 5, 6, 7, 8};
    expect(near(found.rmse, std::sqrt(2.3125 / 6)) && found.psnr > 0 && found.relative_mse > 0);
    expect(found.max_error == 1 && found.max_error_x == 0 && found.max_error_y == 0);
    expect(found.differing_pixels == 2 && found.differing_share == 1);
    expect(listed.psnr == 2 && listed.max_error_y == 6 && listed.differing_share == 8);
    expect(difference_map(image, black, 1).rgb(1, 0) == heat_color(1));
    expect(compare_images(difference_map(image, image), black).max_error < 0.01);
}

void use_image_files(const std::filesystem::path& scratch) {
    const Image image = two_pixels();
    expect(image_format("a.PNG") == ImageFormat::png && image_format("a.exr") == ImageFormat::exr &&
           image_format("a.pfm") == ImageFormat::pfm);
    for (const char* name : {"a.exr", "a.pfm", "a.hdr", "a.png"}) {
        write_image(scratch / name, image);
        expect(compare_images(read_image(scratch / name), image).max_error < 0.01);
    }
    const ByteImage bytes = read_byte_image(scratch / "a.png");
    expect(bytes.width == 2 && bytes.height == 1 && bytes.rgba[1] == 188 && !bytes.has_alpha);
    // A linear file is clamped and encoded as sRGB.
    expect(read_byte_image(scratch / "a.pfm").rgba == bytes.rgba);

    constexpr std::string_view pgm = "P5 1 1 255\n\xff";
    expect(decode_image(std::as_bytes(std::span(pgm)), "white").rgb(0, 0) == Rgb{1, 1, 1});
    expect(decode_byte_image(std::as_bytes(std::span(pgm)), "white").rgba.size() == 4);
    expect(is_refused([&] { read_image(scratch / "missing.png"); }));
}

}  // namespace

void use_output(const std::filesystem::path& scratch) {
    use_colors();
    use_images();
    use_image_files(scratch);
}
