#include "commands/images/pictures.hpp"

#include <algorithm>

#include <pluck/error.hpp>
#include <pluck/internal/display_image.hpp>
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

void write_layer(const std::filesystem::path& file, const Film& film, Layer layer,
                 const ToneOptions& tone) {
    if (file.empty()) return;
    const bool is_display = is_display_format(image_format(file));
    write_image(file, is_display ? display_image(film, layer, tone) : film.image(layer));
}

}  // namespace

void add_picture_options(Command& command, Pictures& pictures) {
    command
        .option("--exposure", "STOPS", pictures.exposure,
                "Brighten a PNG or JPEG by 2^STOPS (default 0)")
        .range(-100, 100);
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
    if (!is_display_format(format) && (pictures.exposure || pictures.curve)) {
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

void write_pictures(const Pictures& pictures, const Film& film, const ToneOptions& tone) {
    write_layer(pictures.color, film, Layer::color, tone);
    write_layer(pictures.albedo, film, Layer::albedo, tone);
    write_layer(pictures.normal, film, Layer::normal, tone);
    write_layer(pictures.depth, film, Layer::depth, tone);
}

}  // namespace pluck::cli
