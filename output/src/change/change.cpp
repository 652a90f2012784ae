// A scan statistic: rectangles of every size and place are tested for a difference of one sign.
#include <pluck/output/change.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <ranges>
#include <utility>
#include <vector>

#include <pluck/error.hpp>
#include <pluck/output/compare.hpp>

#include "change/correlation.hpp"
#include "change/evidence.hpp"
#include "change/gross_change.hpp"
#include "color/srgb_bytes.hpp"
#include "pixels/eight_bits.hpp"

namespace pluck::output::change {
namespace {

/// Both images are reduced to what the poorer of their files can hold.
struct Encoding {
    bool is_clipped = false, is_rounded = false;
};

float value_at(const Image& image, int x, int y, int channel) {
    return channel == 3 ? image.alpha(x, y) : image.at(x, y, image.channels() == 1 ? 0 : channel);
}

Plane plane_of(const Image& image, int channel, Encoding encoding) {
    Plane plane(image.width(), image.height());
    const int stored = image.channels() == 1 ? 0 : channel;
    plane.for_each([&](int x, int y) {
        float value = value_at(image, x, y, channel);
        if (encoding.is_rounded) {
            const float coverage = static_cast<float>(to_byte(image.alpha(x, y))) / 255;
            value = coverage * (channel == 3 ? 1 : linear_of_code(code_at(image, x, y, stored)));
        }
        if (encoding.is_clipped) value = saturate(value);
        plane.at(x, y) = std::isfinite(value) ? value : 0;  // an infinity that both have
    });
    return plane;
}

Grid<Evidence> merged(const Grid<Evidence>& blocks, int across, int down) {
    Grid<Evidence> larger((blocks.width + across - 1) / across, (blocks.height + down - 1) / down);
    blocks.for_each([&](int x, int y) { larger.at(x / across, y / down) += blocks.at(x, y); });
    return larger;
}

/// Visits the rectangles whose sides are 8, 16, 32... pixels, each overlapping the next by half.
template <class Visit>
void for_each_window(Grid<Evidence> columns, Visit visit) {
    for (int width = block_side;; width *= 2) {
        Grid<Evidence> blocks = columns;
        for (int height = block_side;; height *= 2) {
            const int across = std::max(blocks.width - 1, 1), down = std::max(blocks.height - 1, 1);
            blocks.for_each_in(0, 0, across, down, [&](int x, int y) {
                Evidence sum;
                blocks.for_each_in(x, y, 2, 2, [&](int i, int j) { sum += blocks.at(i, j); });
                visit(sum, x * width, y * height, 2 * width, 2 * height);
            });
            if (blocks.height <= 2) break;
            blocks = merged(blocks, 1, 2);
        }
        if (columns.width <= 2) break;
        columns = merged(columns, 2, 1);
    }
}

/// How much darker one image may be for having other noise: it may have missed a few of its
/// fireflies, and lost the light of those that were clipped.
double unequal_noise_allowance(const Evidence& window) {
    constexpr double missed_fireflies = 4, largest_share = 0.6;
    const Shortfall& darker = window.shortfalls[window.plain.sum < 0 ? 0 : 1];
    const double brighter_level = window.level + std::max(window.plain.sum, 0.0);
    const double lost = missed_fireflies * darker.firefly + darker.clipped;
    return window.rounding + std::min(lost, largest_share * brighter_level);
}

/// Between the sums over a rectangle, without the one pixel in twenty that differs most.
double relative_change(const Planes& planes, const Change& place) {
    std::vector<std::pair<double, double>> pixels;
    planes.image.for_each_in(place.x, place.y, place.width, place.height, [&](int x, int y) {
        pixels.emplace_back(planes.difference(x, y), std::abs(planes.reference.at(x, y)));
    });
    const auto kept = pixels.end() - std::ssize(pixels) / 20;
    std::ranges::nth_element(pixels, kept, {}, [](auto pixel) { return std::abs(pixel.first); });
    double difference = 0, level = 0;
    for (const auto& [step, value] : std::ranges::subrange(pixels.begin(), kept)) {
        difference += step;
        level += value;
    }
    return difference == 0 ? 0 : difference / level;
}

/// A pixel that is a change by itself, in the channel that differs most.
Change change_at(const Image& image, const Image& reference, int x, int y) {
    constexpr double infinite = std::numeric_limits<double>::infinity();
    Change found{.score = infinite, .x = x, .y = y, .width = 1, .height = 1};
    double largest = 0;
    for (int channel = 0; channel < 4; ++channel) {
        const double a = value_at(image, x, y, channel), b = value_at(reference, x, y, channel);
        if (a == b || std::abs(a - b) <= largest) continue;
        largest = std::isnan(a - b) ? infinite : std::abs(a - b);
        found.channel = channel;
        found.relative = (a - b) / std::abs(b);
    }
    return found;
}

/// The score is in standard deviations. Adds the count of its tests to `tests`.
Change strongest_change(const Planes& planes, double correlation, double& tests) {
    constexpr int typical_side = 32;
    const double spread = std::sqrt(variance_inflation(correlation));
    Grid<Evidence> blocks = gather_evidence(planes);
    Evidence whole;
    for (const Evidence& block : blocks.cells) whole += block;

    Change best;
    std::vector<double> excused;
    for_each_window(std::move(blocks), [&](const Evidence& window, int x, int y, int w, int h) {
        const bool is_equally_noisy = whole.is_equally_noisy() && window.is_equally_noisy();
        const double allowance = is_equally_noisy ? 0 : unequal_noise_allowance(window);
        const double plain = window.plain.z(window.plain_margin + allowance);
        const double robust = is_equally_noisy ? window.robust.z(window.robust_margin) : 0;
        tests += 2;
        if (w == typical_side && h == typical_side && window.level > 0) {
            excused.push_back(allowance / window.level);
        }
        if (const double score = std::max(plain, robust) / spread; score > best.score) {
            best.score = score;
            best.x = x;
            best.y = y;
            best.width = std::min(w, planes.image.width - x);
            best.height = std::min(h, planes.image.height - y);
        }
    });
    std::ranges::sort(excused);
    if (!excused.empty()) best.excused = excused[excused.size() / 2];
    return best;
}

}  // namespace
}  // namespace pluck::output::change

namespace pluck {

Change find_change(const Image& image, const Image& reference, DynamicRange range,
                   double false_alarm_rate) {
    namespace change = output::change;
    if (!(false_alarm_rate > 0 && false_alarm_rate < 1)) {
        throw InputError("the false-alarm rate must be above 0 and below 1");
    }
    const ImageDifference difference = compare_images(image, reference);
    if (difference.max_error == 0) return {};
    constexpr int fewest_pixels = 64;
    if (std::isinf(difference.max_error) || image.width() * image.height() < fewest_pixels) {
        return change::change_at(image, reference, difference.max_error_x, difference.max_error_y);
    }

    const bool is_clipped = range == DynamicRange::low;
    const bool is_rounded =
        is_clipped && (output::is_eight_bit(image) || output::is_eight_bit(reference));
    Change best, gross;
    double tests = 0, excused = 0;
    bool is_smooth = false;
    for (int channel = 0; channel < std::max(image.channels(), reference.channels()); ++channel) {
        const change::Encoding encoding{is_clipped, is_rounded};
        const change::Planes planes{change::plane_of(image, channel, encoding),
                                    change::plane_of(reference, channel, encoding), is_clipped,
                                    is_rounded};
        const auto keep_stronger = [&](Change& kept, const Change& found) {
            if (found.score <= kept.score) return;
            kept = found;
            kept.channel = channel;
            kept.relative = change::relative_change(planes, found);
        };
        const change::NoiseCorrelation correlation = change::noise_correlation(planes);
        const Change found = change::strongest_change(planes, correlation.adjacent, tests);
        keep_stronger(best, found);
        if (correlation.is_smooth) keep_stronger(gross, change::grossest_change(planes));
        is_smooth = is_smooth || correlation.is_smooth;
        excused = std::max(excused, found.excused);
    }
    // Hoeffding's bound for each test, and Bonferroni's for all of them.
    best.score /= std::sqrt(2 * std::log(2 * tests / false_alarm_rate));
    if (gross.found() && gross.score > best.score) best = gross;
    best.excused = excused;
    best.noise_is_smooth = is_smooth;
    return best;
}

}  // namespace pluck
