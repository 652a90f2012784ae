#include <pluck/internal/noise.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "film/variance.hpp"

namespace pluck {

std::optional<NoiseTarget> noise_target(const Renderer& renderer) {
    constexpr float share_of_white = 0.1f;  // as in `ImageDifference::relative_mse`
    const std::optional<float> error = renderer.options().noise;
    if (!error) return {};
    return NoiseTarget{*error, share_of_white * std::exp2(-renderer.metered_exposure())};
}

double estimated_error(const Film& film, std::size_t tile, float floor) {
    if (!film.variance() || film.samples(tile) < 2) return std::numeric_limits<double>::infinity();
    const std::span<const double> sums = film.sums(tile);
    const std::size_t channels = film.channels();
    double total = 0;
    for (std::size_t first = 0; first < sums.size(); first += channels) {
        const renderer::PixelMoments pixel(sums.subspan(first, channels), film.samples(tile));
        // The darker half stands for the truth: the mean would let a firefly excuse itself.
        const double darker = pixel.darker_half_share(), variance = pixel.relative_half_variance();
        for (const double value : pixel.mean()) {
            const double truth = value * darker;
            total += variance * value * value / (truth * truth + double{floor} * floor);
        }
    }
    return std::sqrt(total * channels / (3 * sums.size()));
}

int next_noise_check(int spp) {
    constexpr int first_check = 16;
    if (spp < first_check) return first_check;
    const auto step = static_cast<int>(std::bit_floor(static_cast<unsigned>(spp)) / 2);
    return (spp / step + 1) * step;
}

bool is_finished(const Film& film, std::size_t tile, int spp,
                 const std::optional<NoiseTarget>& noise) {
    const int samples = film.samples(tile);
    return samples >= spp || (noise && next_noise_check(samples - 1) == samples &&
                              estimated_error(film, tile, noise->floor) < noise->error);
}

NoiseSummary summarize_noise(const Film& film, std::span<const std::size_t> tiles,
                             NoiseTarget target) {
    NoiseSummary summary;
    double pixels = 0, samples = 0, squares = 0;
    for (const std::size_t tile : tiles) {
        const double area = film.bounds(tile).width * film.bounds(tile).height;
        const double error = estimated_error(film, tile, target.floor);
        pixels += area;
        samples += area * film.samples(tile);
        squares += area * error * error;
        summary.most_spp = std::max(summary.most_spp, film.samples(tile));
        summary.noisy_tiles += !(error < target.error);
    }
    summary.mean_spp = samples / std::max(pixels, 1.0);
    summary.error = std::sqrt(squares / std::max(pixels, 1.0));
    return summary;
}

}  // namespace pluck
