// pluck diff: compares two images.
#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/internal/image_names.hpp>
#include <pluck/output/compare.hpp>
#include <pluck/output/flip.hpp>
#include <pluck/output/image_file.hpp>

#include "commands/commands.hpp"
#include "commands/images/pictures.hpp"
#include "framework/console.hpp"
#include "framework/json.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

struct DiffArgs {
    std::filesystem::path image, reference, heat_map;
    double tolerance = 0, heat_scale = 0;
    std::optional<double> max_differing, max_rmse, max_relative_mse, min_psnr, max_flip;
    std::optional<DynamicRange> flip_range;
    bool json = false;
};

struct Findings : ImageDifference {
    std::optional<double> flip;
    DynamicRange flip_range = DynamicRange::low;
};

Choices<DynamicRange> flip_choices() {
    return {{"ldr", DynamicRange::low}, {"hdr", DynamicRange::high}};
}

bool holds_radiance(const std::filesystem::path& name) try {
    return !is_display_format(image_format(split_layer_name(name).file));
} catch (const InputError&) {
    return false;  // the formats that are read but not written all hold integers
}

void measure_flip(const DiffArgs& args, const Image& image, const Image& reference,
                  Findings& found) {
    constexpr int most_pixels_unasked = 1 << 22;
    const bool is_asked = args.json || args.max_flip || args.flip_range;
    if (!is_asked && image.width() * image.height() > most_pixels_unasked) return;
    const bool is_hdr = holds_radiance(args.image) && holds_radiance(args.reference);
    found.flip_range = args.flip_range.value_or(is_hdr ? DynamicRange::high : DynamicRange::low);
    found.flip = mean_flip(image, reference, found.flip_range);
}

bool is_within_thresholds(const Findings& found, const DiffArgs& args) {
    if (!args.max_differing && !args.max_rmse && !args.max_relative_mse && !args.min_psnr &&
        !args.max_flip) {
        return found.differing_pixels == 0;
    }
    return (!args.max_differing || found.differing_share <= *args.max_differing) &&
           (!args.max_rmse || found.rmse <= *args.max_rmse) &&
           (!args.max_relative_mse || found.relative_mse <= *args.max_relative_mse) &&
           (!args.min_psnr || found.psnr >= *args.min_psnr) &&
           (!args.max_flip || *found.flip <= *args.max_flip);
}

void print_difference_json(const Findings& found, const Image& image, bool match) {
    print_json({{"match", match},
                {"width", image.width()},
                {"height", image.height()},
                {"rmse", found.rmse},
                {"psnr", found.psnr},
                {"relative_mse", found.relative_mse},
                {"max_error", found.max_error},
                {"max_error_at", {found.max_error_x, found.max_error_y}},
                {"differing_pixels", found.differing_pixels},
                {"differing_share", found.differing_share},
                {"flip", *found.flip},
                {"flip_range", word_for(flip_choices(), found.flip_range)}});
}

void print_difference(const Findings& found, const Image& image, bool match) {
    const bool identical = found.max_error == 0;
    const std::string place =
        identical ? "" : fmt::format(" at {},{}", found.max_error_x, found.max_error_y);
    print(fmt::format("RMSE              {:.6g}\n", found.rmse));
    print(fmt::format("PSNR              {:.2f} dB\n", found.psnr));
    print(fmt::format("relative MSE      {:.6g}\n", found.relative_mse));
    print(fmt::format("largest error     {:.6g}{}\n", found.max_error, place));
    print(fmt::format("differing pixels  {} of {} ({:.4g}%)\n", found.differing_pixels,
                      image.width() * image.height(), 100 * found.differing_share));
    if (found.flip) {
        print(fmt::format("FLIP              {:.6g} ({})\n", *found.flip,
                          word_for(flip_choices(), found.flip_range)));
    }
    print(identical ? "The images are identical.\n"
          : match   ? "The images match within the thresholds.\n"
                    : "The images differ.\n");
}

ExitStatus run_diff(const DiffArgs& args) {
    check_destinations({args.heat_map}, {args.image, args.reference});
    std::vector<std::string> warnings;
    const Image image = read_image(args.image, warnings);
    const Image reference = read_image(args.reference, warnings);
    for (const std::string& warning : warnings) warn(warning);
    Findings found;
    try {
        found = {compare_images(image, reference, args.tolerance)};
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} and {}: {}", args.image.string(), args.reference.string(),
                                     error.what()));
    }
    measure_flip(args, image, reference, found);
    if (!args.heat_map.empty()) {
        write_image(args.heat_map, difference_map(image, reference, args.heat_scale));
    }
    const bool match = is_within_thresholds(found, args);
    (args.json ? print_difference_json : print_difference)(found, image, match);
    return match ? ExitStatus::success : ExitStatus::different;
}

}  // namespace

Command diff_command() {
    constexpr double huge = 1e30;
    Command command("diff", "Compare two images");
    command.description =
        "Errors are measured in linear light, so the formats may differ. The exit status is 1 if "
        "any pixel differs or, when --max or --min thresholds are given, if one of those is "
        "broken.";
    auto& args = command.state<DiffArgs>();
    command.argument("A", args.image,
                     "The image: PNG, JPEG, WebP, EXR, FILE.exr:LAYER, PFM, HDR, BMP or TGA");
    command.argument("B", args.reference, "The reference, of the same size");
    command.option("-o,--heat-map", "FILE", args.heat_map, "Write a picture of the errors");
    command
        .option("--heat-scale", "E", args.heat_scale,
                "The error at the hot end of the heat map (default: the largest)")
        .range(0, huge);
    command.choice("--flip", args.flip_range, flip_choices(),
                   "Which FLIP to measure, however large the images (default: hdr if both are EXR, "
                   "PFM or HDR)");
    add_json_option(command, args.json);
    add_quiet_option(command);

    command.group("Thresholds");
    command
        .option("--tolerance", "E", args.tolerance,
                "A pixel differs if a channel is off by more than E (default 0)")
        .range(0, huge);
    command
        .option("--max-differing", "SHARE", args.max_differing,
                "Allow this share of the pixels, from 0 to 1, to differ")
        .range(0, 1);
    command.option("--max-rmse", "E", args.max_rmse, "Allow this root mean square error")
        .range(0, huge);
    command
        .option("--max-relative-mse", "E", args.max_relative_mse,
                "Allow this mean of (a-b)^2 / (b^2+0.01)")
        .range(0, huge);
    command.option("--min-psnr", "DB", args.min_psnr, "Require this peak signal-to-noise ratio");
    command.option("--max-flip", "E", args.max_flip, "Allow this mean perceived error, from 0 to 1")
        .range(0, 1);

    command.example("pluck diff new.png old.png -o changes.png", "See where two pictures differ");
    command.example("pluck diff noisy.exr reference.exr --max-relative-mse 1e-3 --json",
                    "Accept some noise in a regression test");
    command.run = [&args] { return run_diff(args); };
    return command;
}

}  // namespace pluck::cli
