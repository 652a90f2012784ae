#include "commands/images/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <pluck/error.hpp>
#include <pluck/internal/display_image.hpp>
#include <pluck/internal/exposure.hpp>
#include <pluck/internal/file.hpp>
#include <pluck/internal/image_names.hpp>
#include <pluck/output/image_file.hpp>

#include "framework/console.hpp"

namespace pluck::cli {
namespace {

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
    std::error_code ignored;
    return !a.empty() && !b.empty() &&
           (equivalent(a, b, ignored) ||
            weakly_canonical(absolute(a), ignored) == weakly_canonical(absolute(b), ignored));
}

float parse_stops(std::string_view text) {
    constexpr double most = 100;
    const double stops = parse_number(text);
    if (std::abs(stops) > most) {
        throw InputError(fmt::format("must be from {} to {}, or auto, not {}", -most, most, text));
    }
    return static_cast<float>(stops);
}

void advise_on_exposure(const std::filesystem::path& file, const Image& shown) {
    const ExposureFault fault = find_exposure_fault(shown);
    if (fault == ExposureFault::black) {
        warn(file.string() +
             " is nearly black; try --lights studio, a higher --exposure or --view outside");
    } else if (fault == ExposureFault::white) {
        warn(file.string() + " is nearly white; try a lower --exposure, or --view outside");
    }
}

void write_layer(const std::filesystem::path& file, Image image, Layer layer,
                 const ToneOptions& tone) {
    if (!is_tone_mapped(file)) return write_image(file, image);
    const Image shown = display_image(std::move(image), layer, tone);
    write_image(file, shown);
    if (layer == Layer::color) advise_on_exposure(file, shown);
}

}  // namespace

bool is_tone_mapped(const std::filesystem::path& file) {
    return is_display_format(image_format(file));
}

void add_picture_options(Command& command, Pictures& pictures) {
    command
        .custom("--exposure", "STOPS|auto",
                "Brighten a PNG or JPEG by 2^STOPS; auto meters one that would be far too dark "
                "or bright (default auto, but 0 for a JSON or built-in scene)",
                [&pictures](std::string_view text) {
                    pictures.meters = text == "auto";
                    pictures.exposure.reset();
                    if (!pictures.meters) pictures.exposure = parse_stops(text);
                })
        .words = {"auto"};
    command.choice<ToneCurve>(
        "--tone-map", pictures.curve,
        {{"clamp", ToneCurve::clamp}, {"reinhard", ToneCurve::reinhard}, {"aces", ToneCurve::aces}},
        "How a PNG or JPEG shows highlights (default clamp)");
    command.option("--albedo", "FILE", pictures.albedo,
                   "Also write surface colours, for a denoiser");
    command.option("--normal", "FILE", pictures.normal, "Also write normals, in the world's frame");
    command.option("--depth", "FILE", pictures.depth, "Also write depth along the camera's axis");
}

void check_destinations(const std::vector<std::filesystem::path>& outputs,
                        const std::vector<std::filesystem::path>& inputs) {
    for (auto output = outputs.begin(); output != outputs.end(); ++output) {
        if (output->empty()) continue;
        check_writable(*output);
        const auto is_output = [&](const auto& other) { return is_same_file(*output, other); };
        if (std::ranges::any_of(inputs, is_output,
                                [](const auto& input) { return split_layer_name(input).file; })) {
            throw InputError(output->string() + " is an input, and would be replaced");
        }
        if (std::any_of(outputs.begin(), output, is_output)) {
            throw InputError(output->string() + " is named for two outputs");
        }
    }
}

void check_picture_formats(const Pictures& pictures, bool transparent) {
    for (const std::filesystem::path& file : pictures.files()) {
        if (!file.empty()) image_format(file);
    }
    const ImageFormat format = image_format(pictures.color);
    if (!is_display_format(format) && (pictures.exposure || pictures.meters || pictures.curve)) {
        warn("--exposure and --tone-map apply to PNG and JPEG only; " + pictures.color.string() +
             " holds the radiance as it is");
    }
    if (transparent && format == ImageFormat::jpeg) {
        throw InputError(pictures.color.string() +
                         " cannot hold the transparency of --transparent; PNG and EXR can");
    }
    if (transparent && format != ImageFormat::png && format != ImageFormat::exr) {
        warn(pictures.color.string() + " cannot hold transparency; PNG and EXR can");
    }
}

void write_pictures(const Pictures& pictures, Image color, const Film& film,
                    const ToneOptions& tone) {
    const auto write_guide = [&](const std::filesystem::path& file, Layer layer) {
        if (!file.empty()) write_layer(file, film.image(layer), layer, tone);
    };
    write_layer(pictures.color, std::move(color), Layer::color, tone);
    write_guide(pictures.albedo, Layer::albedo);
    write_guide(pictures.normal, Layer::normal);
    write_guide(pictures.depth, Layer::depth);
}

}  // namespace pluck::cli
