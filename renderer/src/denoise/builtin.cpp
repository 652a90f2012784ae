// After Bitterli and others, "Nonlinearly Weighted First-order Regression for Denoising Monte Carlo
// Renderings" (2016). The weights here come from a pilot picture rather than from a second buffer.
#include "denoise/builtin.hpp"

#include <algorithm>
#include <cmath>

#include "denoise/filters.hpp"

namespace pluck::renderer::denoising {
namespace {

/// The steps for one block, in the order in which they are called.
class BlockDenoiser {
public:
    using Index = Grid::Index;

    BlockDenoiser(Grid& grid, const NoisyBlock& block) : grid_(grid), block_(block) {}

    /// Stratified samples can be far better than their spread suggests. The filters still do best
    /// with a variance that is somewhat too high.
    void calibrate_variance() {
        grid_.for_each_pixel([&](Index i) {
            const float factor = std::min(2.6f * block_.stratification[i], 1.0f);
            block_.variance[i] *= factor;
            block_.stratification[i] /= factor + negligible;
        });
    }

    /// Dims a pixel towards its second brightest neighbour, by at most a part of its own noise.
    void tame_fireflies() {
        const Plane brightness = grid_.map([&](Index i) { return mean_of(block_.color, i); });
        removed_ = grid_.map([&](Index i) {
            float first = 0, second = 0;
            for (const int tap : {0, 1, 2, 3, 5, 6, 7, 8}) {
                const float neighbor = brightness[i + grid_.index(tap % 3 - 1, tap / 3 - 1)];
                second = std::max(second, std::min(first, neighbor));
                first = std::max(first, neighbor);
            }
            const float own = brightness[i];
            const float limit =
                std::max(1.2f * second, own - 0.65f * std::sqrt(block_.variance[i]));
            if (own <= limit) return 0.0f;
            const float kept = limit / own;
            for (const Plane channel : block_.color) channel[i] *= kept;
            block_.variance[i] *= kept * kept;
            return own - limit;
        });
    }

    /// From here on, `color` holds the light that falls on the surfaces.
    void divide_by_albedo() {
        local_variance_ = grid_.map([&](Index i) {
            const float before = mean_square_of(block_.color, i) + negligible;
            for (int c = 0; c < 3; ++c)
                block_.color[c][i] /= modulation(block_.guides.albedo[c][i]);
            return block_.variance[i] *= mean_square_of(block_.color, i) / before;
        });
        grid_.smooth(local_variance_, 2);
        grid_.for_each_pixel(
            [&](Index i) { local_variance_[i] = (local_variance_[i] + block_.variance[i]) / 2; });
    }

    /// The pilot has far less noise than the render, so its patches tell finer differences apart.
    void regress() {
        FilterInput input{
            .grid = grid_,
            .guides = block_.guides,
            .mean_albedo = grid_.map([&](Index i) { return mean_of(block_.guides.albedo, i); }),
            .light = block_.color,
            .variance = block_.variance,
            .local_variance = local_variance_,
            .likeness = {block_.color, grid_.plane(), grid_.plane()},
            .tolerated_variance = tolerated_variance()};
        Likeness& likeness = input.likeness;
        grid_.for_each_pixel([&](Index i) {
            likeness.brightness[i] = mean_of(block_.color, i);
            likeness.precision[i] = 1 / (local_variance_[i] + negligible);
        });
        const Planes3 pilot = grid_.planes3();
        const Plane pilot_variance = grid_.plane();
        grid_.for_each_row([&](int y) { average_row(input, y, pilot, pilot_variance); });

        likeness.color = pilot;
        grid_.for_each_pixel([&](Index i) {
            likeness.brightness[i] = mean_of(pilot, i);
            likeness.precision[i] =
                1 / (pilot_variance[i] + 0.05f * local_variance_[i] + negligible);
            input.variance[i] *= block_.stratification[i];
        });
        fit_ = {grid_.planes3(), grid_.plane(), grid_.plane()};
        grid_.for_each_row([&](int y) { regress_row(input, y, fit_); });
    }

    /// A residual that noise does not explain is detail that the fit has missed. The pixel's own
    /// value gets the share that a Wiener filter would give it, which tends to 1 as noise falls.
    void restore_detail() {
        constexpr float explained = 1.3f, most_misfit = 8;
        const Plane misfit = fit_.residual;
        grid_.for_each_pixel([&](Index i) {
            misfit[i] = std::min(misfit[i] / (fit_.noise[i] + negligible), most_misfit);
        });
        grid_.smooth(misfit, 2);
        grid_.for_each_pixel([&](Index i) {
            const float detail = std::max(misfit[i] - explained, 0.0f) * fit_.noise[i];
            const float noise = 2 * local_variance_[i] * block_.stratification[i];
            const float share = detail / (detail + noise + negligible);
            for (int c = 0; c < 3; ++c) {
                const float light = std::max(fit_.light[c][i], 0.0f);
                fit_.light[c][i] = (light + share * (block_.color[c][i] - light)) *
                                   modulation(block_.guides.albedo[c][i]);
            }
        });
    }

    /// Spreads what the fireflies lost over the noisy pixels around, lest the picture darken.
    void restore_energy() {
        const Plane is_noisy = block_.variance, gain = removed_;
        grid_.for_each_pixel([&](Index i) {
            is_noisy[i] = block_.variance[i] > 0;
            gain[i] =
                is_noisy[i] * std::min(removed_[i] / (mean_of(fit_.light, i) + negligible), 1.0f);
        });
        grid_.smooth(gain, Grid::margin, is_noisy);
        grid_.for_each_pixel([&](Index i) {
            for (const Plane channel : fit_.light) channel[i] *= 1 + gain[i] * is_noisy[i];
        });
    }

    /// Pixels with no noise in or near them are left as they were.
    bool changes(Index i) const { return local_variance_[i] > 0; }
    const Planes3& color() const { return fit_.light; }

private:
    /// A pixel that a tiny lamp partly covers is so noisy as to be like any other, and would give
    /// them all a halo. The mean of fourth roots tells the level around it, which it hardly moves.
    Plane tolerated_variance() {
        const Plane plane =
            grid_.map([&](Index i) { return std::sqrt(std::sqrt(mean_of(block_.color, i))); });
        grid_.smooth(plane, 6);
        grid_.for_each_pixel([&](Index i) {
            const float root = plane[i] * plane[i];
            const float level = std::max(root * root, mean_of(block_.color, i));
            plane[i] = 500 * level * level;
        });
        return plane;
    }

    Grid& grid_;
    NoisyBlock block_;
    Plane removed_ = nullptr, local_variance_ = nullptr;
    Fit fit_{};
};

void denoise_block(const Film& film, PixelRect block, double unit, Image& image) {
    static_assert(denoiser_reach % Film::tile_size == 0);
    const int left = std::max(block.x - denoiser_reach, 0),
              top = std::max(block.y - denoiser_reach, 0);
    const PixelRect area{left, top,
                         std::min(block.x + block.width + denoiser_reach, film.width()) - left,
                         std::min(block.y + block.height + denoiser_reach, film.height()) - top};
    Grid grid(area.width, area.height);
    BlockDenoiser denoiser(grid, read_block(film, area, unit, grid));
    denoiser.calibrate_variance();
    denoiser.tame_fireflies();
    denoiser.divide_by_albedo();
    denoiser.regress();
    denoiser.restore_detail();
    denoiser.restore_energy();
    grid.for_each_row([&](int row) {
        const int y = top + row;
        if (y < block.y || y >= block.y + block.height) return;
        for (int x = block.x; x < block.x + block.width; ++x) {
            const Grid::Index i = grid.index(x - left, row);
            for (int c = 0; c < 3 && denoiser.changes(i); ++c) {
                image.at(x, y, c) = static_cast<float>(denoiser.color()[c][i] * unit);
            }
        }
    });
}

}  // namespace

Image denoise_builtin(const Film& film, int block_side) {
    Image image = film.image();
    const double unit = radiance_unit(film);
    for (int y = 0; y < film.height(); y += block_side) {
        for (int x = 0; x < film.width(); x += block_side) {
            const PixelRect block{x, y, std::min(block_side, film.width() - x),
                                  std::min(block_side, film.height() - y)};
            denoise_block(film, block, unit, image);
        }
    }
    return image;
}

}  // namespace pluck::renderer::denoising
