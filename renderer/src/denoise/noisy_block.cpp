#include "denoise/noisy_block.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "film/variance.hpp"

namespace pluck::renderer::denoising {
namespace {

/// Fills the planes pixel by pixel, and then completes the variance from each neighbourhood.
class BlockReader {
public:
    BlockReader(const Film& film, double unit, Grid& grid)
        : film_(film),
          scale_(1 / unit),
          grid_(grid),
          block_{{grid.planes3(), grid.planes3(), grid.plane()},
                 grid.planes3(),
                 grid.plane(),
                 grid.plane()},
          is_measured_(grid.plane()),
          guess_limit_(grid.plane()) {}

    void read_pixel(std::span<const double> sums, int samples, Grid::Index i) const {
        constexpr double brightest = 1e9;  // so that sums of squares fit a float
        const double share = 1.0 / samples, coverage = sums[film_channel::coverage] * share;
        if (film_.transparent() && !(coverage > 0)) return;
        const auto is_sound = [&](double sum) {
            return sum >= 0 && sum * share * scale_ < brightest;
        };
        if (!std::ranges::all_of(sums.first<3>(), is_sound)) return;
        if (!std::ranges::all_of(sums, [](double sum) { return std::isfinite(sum); })) return;

        grid_.valid()[i] = 1;
        const double background = film_.transparent() ? 0 : 1 - coverage;
        for (int c = 0; c < 3; ++c) {
            block_.color[c][i] = static_cast<float>(sums[film_channel::color + c] * share * scale_);
            block_.guides.albedo[c][i] =
                film_.guides() ? within(sums[film_channel::albedo + c] * share + background, 0, 1)
                               : within(coverage + background, 0, 1);
            if (!film_.guides()) continue;
            block_.guides.normal[c][i] = within(sums[film_channel::normal + c] * share, -1, 1);
        }
        if (film_.guides() && coverage > 0) {
            block_.guides.depth[i] = within(sums[film_channel::depth] * share / coverage, 0, 1e37);
        }
        read_variance(sums, samples, i);
    }

    NoisyBlock finish() const {
        grid_.smooth(block_.stratification, 4, is_measured_);
        if (!film_.variance() || has_single_samples()) guess_variance();
        grid_.for_each_pixel([&](Grid::Index i) {
            float& share = block_.stratification[i];
            share = guess_limit_[i] > 0 ? 1 : std::min(share, 1.0f);
        });
        return block_;
    }

private:
    static float within(double value, double low, double high) {
        return static_cast<float>(std::clamp(value, low, high));
    }

    void read_variance(std::span<const double> sums, int samples, Grid::Index i) const {
        const double square = mean_square_of(block_.color, i);
        if (!film_.variance() || samples < 2) {
            // A guess takes fine detail for noise, so the more samples, the less it is believed.
            guess_limit_[i] = static_cast<float>(16 / (samples * std::sqrt(samples)));
            return;
        }
        const PixelMoments moments(sums, samples);
        const double variance = std::min(moments.sample_variance() / 3 * scale_ * scale_, square);
        constexpr double invisible = 1e-9;  // two steps of a sixteen-bit picture, squared
        if (!(variance > invisible * square)) return;
        block_.variance[i] = static_cast<float>(variance);
        block_.stratification[i] =
            within(moments.relative_half_variance() * square / variance, 0, samples);
        is_measured_[i] = 1;
    }

    bool has_single_samples() const {
        for (std::size_t tile = 0; tile < film_.tile_count(); ++tile) {
            if (film_.samples(tile) == 1) return true;
        }
        return false;
    }

    /// From second differences. An edge or a line is smooth in one direction, and noise in none.
    void guess_variance() const {
        const auto albedo = [&](Grid::Index i) {
            return modulation(mean_of(block_.guides.albedo, i));
        };
        const Plane light =
            grid_.map([&](Grid::Index i) { return mean_of(block_.color, i) / albedo(i); });
        const auto roughness = [&](Grid::Index i) {
            const auto at = [&](Grid::Index j) { return light[grid_.valid()[j] > 0 ? j : i]; };
            float least = INFINITY, sum = 0;
            for (const Grid::Index step :
                 {grid_.index(1, 0), grid_.index(1, 1), grid_.index(0, 1), grid_.index(-1, 1)}) {
                const float bend = light[i] - (at(i - step) + at(i + step)) / 2;
                least = std::min(least, bend * bend);
                sum += bend * bend;
            }
            return least + 0.03f * sum;
        };
        const Plane around = grid_.map(roughness);
        grid_.smooth(around, 2);
        grid_.for_each_pixel([&](Grid::Index i) {
            if (guess_limit_[i] == 0) return;
            const float guess = (0.5f * roughness(i) + 2 * around[i]) * albedo(i) * albedo(i);
            block_.variance[i] = std::min(guess, guess_limit_[i] * mean_square_of(block_.color, i));
        });
    }

    const Film& film_;
    double scale_;
    Grid& grid_;
    NoisyBlock block_;
    /// `guess_limit_` is the most relative variance to guess, or 0 where the film tells it.
    Plane is_measured_, guess_limit_;
};

}  // namespace

double radiance_unit(const Film& film) {
    constexpr std::size_t pixels_apart = 31;
    std::int64_t exponents = 0, count = 0;
    for (std::size_t tile = 0; tile < film.tile_count(); ++tile) {
        const std::span<const double> sums = film.sums(tile);
        for (std::size_t i = 0; i < sums.size(); i += pixels_apart * film.channels()) {
            const double mean = (sums[i] + sums[i + 1] + sums[i + 2]) / film.samples(tile);
            if (!std::isnormal(mean)) continue;
            exponents += std::ilogb(mean);
            ++count;
        }
    }
    const double exponent = count > 0 ? std::floor(static_cast<double>(exponents) / count) : 0;
    return std::ldexp(1.0, static_cast<int>(exponent));
}

NoisyBlock read_block(const Film& film, PixelRect area, double unit, Grid& grid) {
    constexpr int side = Film::tile_size;
    const std::size_t channels = film.channels(), tiles_across = (film.width() + side - 1) / side;
    const BlockReader reader(film, unit, grid);
    grid.for_each_row([&](int y) {
        for (int left = 0; left < area.width; left += side) {
            const std::size_t tile = (area.y + y) / side * tiles_across + (area.x + left) / side;
            const int width = film.bounds(tile).width, samples = film.samples(tile);
            const auto row = film.sums(tile).subspan(y % side * width * channels);
            for (int x = 0; x < width && samples > 0; ++x) {
                reader.read_pixel(row.subspan(x * channels, channels), samples,
                                  grid.index(left + x, y));
            }
        }
    });
    return reader.finish();
}

}  // namespace pluck::renderer::denoising
