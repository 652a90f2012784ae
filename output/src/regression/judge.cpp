// One pair of images: reading, measuring and the verdict.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include <pluck/error.hpp>
#include <pluck/internal/image_names.hpp>
#include <pluck/internal/regression.hpp>
#include <pluck/output/image_file.hpp>

#include "pixels/same_size.hpp"

namespace pluck {
namespace {

bool holds_radiance(const std::filesystem::path& file) try {
    return file.empty() || !is_display_format(image_format(split_layer_name(file).file));
} catch (const InputError&) {
    return false;  // the formats that are read but not written all hold integers
}

Measures measure_pair(const ImagePair& pair, const Criteria& criteria) {
    constexpr int most_pixels_unasked = 1 << 22;
    const Image &image = pair.image, &reference = pair.reference;
    Measures found{compare_images(image, reference, criteria.tolerance), image.width(),
                   image.height()};
    if (criteria.always_flip || criteria.max_flip || criteria.flip_range ||
        image.width() * image.height() <= most_pixels_unasked) {
        found.flip_range = criteria.flip_range.value_or(pair.range);
        found.flip = mean_flip(image, reference, found.flip_range);
    }
    if (criteria.false_alarm_rate) {
        found.change = find_change(image, reference, pair.range, *criteria.false_alarm_rate);
    }
    return found;
}

bool meets(const Measures& found, const Criteria& criteria) {
    if (!criteria.max_differing && !criteria.max_rmse && !criteria.max_relative_mse &&
        !criteria.min_psnr && !criteria.max_flip && !found.change) {
        return found.differing_pixels == 0;
    }
    return (!criteria.max_differing || found.differing_share <= *criteria.max_differing) &&
           (!criteria.max_rmse || found.rmse <= *criteria.max_rmse) &&
           (!criteria.max_relative_mse || found.relative_mse <= *criteria.max_relative_mse) &&
           (!criteria.min_psnr || found.psnr >= *criteria.min_psnr) &&
           (!criteria.max_flip || *found.flip <= *criteria.max_flip) &&
           (!found.change || !found.change->found());
}

constexpr std::array<std::string_view, 7> verdict_names{
    "unreadable", "missing", "resized", "different", "extra", "within", "identical"};

}  // namespace

std::string_view name(Verdict verdict) {
    return verdict_names[static_cast<std::size_t>(verdict)];
}

std::string describe(const Change& change) {
    constexpr std::array channels{"red", "green", "blue", "alpha"};
    const std::string amount =
        std::isfinite(change.relative) ? fmt::format(" {:+.1f}%", 100 * change.relative) : "";
    return fmt::format("{}{} in {}x{} pixels at {},{}", channels[change.channel], amount,
                       change.width, change.height, change.x, change.y);
}

std::string doubt(const Change& change) {
    if (change.noise_is_smooth) {
        return fmt::format("if the images are denoised, {}; render with --no-denoise",
                           change.found() ? "this may be a false alarm" : "a change may be hidden");
    }
    constexpr double worth_saying = 0.05;
    if (change.found() || change.excused <= worth_saying) return {};
    return fmt::format("unequal noise may hide a change of {:.0f}%; use equal sample counts",
                       100 * change.excused);
}

std::string tally(std::span<const Comparison> comparisons) {
    std::array<std::size_t, verdict_names.size()> counts{};
    for (const Comparison& each : comparisons) ++counts[static_cast<std::size_t>(each.verdict)];
    std::string text =
        fmt::format("{} image{}", comparisons.size(), comparisons.size() == 1 ? "" : "s");
    char separator = ':';
    for (std::size_t i = 0; i < counts.size(); ++i) {
        if (counts[i] == 0) continue;
        text += fmt::format("{} {} {}", std::exchange(separator, ','), counts[i], verdict_names[i]);
    }
    return text;
}

ImagePair read_pair(const std::filesystem::path& image, const std::filesystem::path& reference) {
    ImagePair pair;
    const auto read = [&](const std::filesystem::path& file) {
        try {
            return file.empty() ? Image() : read_image(file, pair.warnings);
        } catch (const InputError& error) {
            if (pair.problem.empty()) pair.problem = error.what();
            return Image();
        }
    };
    pair.image = read(image);
    pair.reference = read(reference);
    if (holds_radiance(image) && holds_radiance(reference)) pair.range = DynamicRange::high;
    return pair;
}

Comparison judge(std::string name, const ImagePair& pair, const Criteria& criteria) {
    if (!pair.problem.empty()) return {std::move(name), Verdict::unreadable, pair.problem};
    if (pair.image.empty()) return {std::move(name), Verdict::missing, "there is no new image"};
    if (pair.reference.empty()) return {std::move(name), Verdict::extra, "there is no reference"};
    try {
        output::check_same_size(pair.image, pair.reference);
    } catch (const InputError& error) {
        return {std::move(name), Verdict::resized, error.what()};
    }
    const Measures found = measure_pair(pair, criteria);
    const Verdict verdict = !meets(found, criteria) ? Verdict::different
                            : found.max_error == 0  ? Verdict::identical
                                                    : Verdict::within;
    return {std::move(name), verdict, {}, found};
}

}  // namespace pluck
