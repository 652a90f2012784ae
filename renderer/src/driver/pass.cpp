#include "driver/pass.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>

#include <pluck/internal/stopwatch.hpp>

#include "driver/parallel_waves.hpp"
#include "driver/tiles.hpp"
#include "integrators/integrators.hpp"

namespace pluck::renderer {
namespace {

/// Counts finished samples, and tells the caller now and then.
class Progress {
public:
    Progress(const RenderControl& control, std::uint64_t total)
        : control_(control), total_(total) {}

    bool stopped() const { return failed_ || (control_.stop && *control_.stop); }
    std::uint64_t done() const { return done_; }

    void add(std::uint64_t samples) {
        constexpr double interval = 0.005;
        const bool last = (done_ += samples) == total_;
        if (!control_.progress) return;
        const std::scoped_lock lock(mutex_);
        if (failed_ || (!last && reported_ && reported_->seconds() < interval)) return;
        reported_.emplace();
        try {
            control_.progress(done_, total_);
        } catch (...) {
            failed_ = true;
            throw;
        }
    }

private:
    const RenderControl& control_;
    std::uint64_t total_;
    std::atomic<std::uint64_t> done_ = 0;
    std::atomic<bool> failed_ = false;
    std::mutex mutex_;
    std::optional<Stopwatch> reported_;
};

/// Adds samples to a tile, a block of its pixels at a time. Many samples of a few pixels meet the
/// same nodes, triangles and texels, and so miss the cache less than a few of many.
void add_samples(Wave& wave, Film& film, std::size_t tile, int count) {
    const int block = std::min(static_cast<int>(std::bit_floor(wave_size / count)), tile_area);
    for (int begin = 0; begin < tile_area; begin += block) {
        list_pixels(film.bounds(tile), *wave.context().options.crop, wave.pixels(), begin,
                    begin + block);
        if (wave.pixels().empty()) continue;
        wave.start(film.samples(tile), count);
        integrate(wave);
        add_to_tile(wave, count, film, tile);
    }
    film.set_samples(tile, film.samples(tile) + count);
}

/// Brings a tile up to `spp` samples.
void render_tile(Wave& wave, Film& film, std::size_t tile, int spp, Progress& progress) {
    // More would delay a stop, and gain little.
    constexpr int most_at_once = 8;
    const PixelRect bounds = film.bounds(tile);
    while (film.samples(tile) < spp && !progress.stopped()) {
        const int count = std::min(most_at_once, spp - film.samples(tile));
        add_samples(wave, film, tile, count);
        progress.add(count * bounds.width * bounds.height);
    }
}

}  // namespace

RenderStats run_pass(const RenderContext& context, Training& training, Film& film,
                     std::span<const std::size_t> tiles, int spp, const RenderControl& control) {
    const Stopwatch watch;
    std::uint64_t total = 0;
    int sample = spp;
    for (const std::size_t tile : tiles) {
        total += film.sums(tile).size() / film.channels() * std::max(spp - film.samples(tile), 0);
        sample = std::min(sample, film.samples(tile));
    }
    Progress progress(control, total);
    RenderStats stats;
    while (sample < spp && !progress.stopped()) {
        // The caller may well decide to stop when it is told of progress.
        const std::optional<GuidedRun> run = training.run_at(context, sample, [&] {
            progress.add(0);
            return progress.stopped();
        });
        if (!run) break;
        sample = std::min(run->end, spp);
        stats.rays += parallel_waves(context, tiles.size(), [&](Wave& wave, std::size_t i) {
            wave.guide_by(run->field);
            render_tile(wave, film, tiles[i], sample, progress);
        });
    }
    stats.samples = progress.done();
    stats.seconds = watch.seconds();
    return stats;
}

std::vector<PixelCost> measure_pass(const RenderContext& context, Training& training,
                                    const Film& film) {
    const PixelRect crop = *context.options.crop;
    std::vector<PixelCost> costs(static_cast<std::size_t>(crop.width) * crop.height);
    std::vector<GuidedRun> runs;
    for (int sample = 0; sample < *context.options.spp; sample = runs.back().end)
        runs.push_back(*training.run_at(context, sample, [] { return false; }));
    parallel_waves(context, film.tile_count(), [&](Wave& wave, std::size_t tile) {
        list_pixels(film.bounds(tile), crop, wave.pixels());
        std::vector<PixelCost> by_slot(wave.pixels().size());
        wave.tracer().measure_into(by_slot);
        auto run = runs.begin();
        for (int sample = 0; sample < *context.options.spp; ++sample) {
            if (sample == run->end) ++run;
            wave.guide_by(run->field);
            wave.start(sample, 1);
            integrate(wave);
        }
        for (std::size_t slot = 0; slot < by_slot.size(); ++slot) {
            const Pixel<Scalar> pixel = wave.pixels()[slot];
            costs[std::size_t{pixel.y - crop.y} * crop.width + pixel.x - crop.x] = by_slot[slot];
        }
    });
    return costs;
}

}  // namespace pluck::renderer
