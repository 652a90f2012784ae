#include "driver/pass.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>

#include <pluck/accel/runtime.hpp>
#include <pluck/internal/stopwatch.hpp>

#include "driver/tiles.hpp"
#include "integrators/integrators.hpp"

namespace pluck::renderer {
namespace {

/// Calls `work(wave, i)` for each i below `count`, on all threads, and returns what the waves
/// traced. Threads take the next i as they come free, since tiles differ widely in cost.
template <class Work>
RenderStats parallel_waves(const RenderContext& context, std::size_t count, const Work& work) {
    const Stopwatch watch;
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    RenderStats stats;
    const std::size_t threads = std::min<std::size_t>(thread_count(), count);
    tbb::parallel_for(std::size_t{0}, threads, [&](std::size_t) {
        const auto wave = std::make_unique<Wave>(context);
        for (std::size_t i = next++; i < count; i = next++) work(*wave, i);
        const std::scoped_lock lock(mutex);
        stats.rays += wave->tracer().rays();
    });
    stats.seconds = watch.seconds();
    return stats;
}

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

}  // namespace

RenderStats run_pass(const RenderContext& context, Film& film, std::span<const std::size_t> tiles,
                     int spp, const RenderControl& control) {
    std::uint64_t total = 0;
    for (const std::size_t tile : tiles) {
        total += film.sums(tile).size() / film.channels() * std::max(spp - film.samples(tile), 0);
    }
    Progress progress(control, total);
    RenderStats stats = parallel_waves(context, tiles.size(), [&](Wave& wave, std::size_t i) {
        const std::size_t tile = tiles[i];
        if (progress.stopped()) return;
        list_pixels(film.bounds(tile), *context.options.crop, wave.pixels());
        const auto samples_per_wave = static_cast<int>(wave_size / wave.pixels().size());
        while (film.samples(tile) < spp && !progress.stopped()) {
            const int count = std::min(samples_per_wave, spp - film.samples(tile));
            wave.start(film.samples(tile), count);
            integrate(wave);
            add_to_tile(wave, count, film, tile);
            progress.add(count * wave.pixels().size());
        }
    });
    stats.samples = progress.done();
    return stats;
}

std::vector<PixelCost> measure_pass(const RenderContext& context, const Film& film) {
    const PixelRect crop = *context.options.crop;
    std::vector<PixelCost> costs(static_cast<std::size_t>(crop.width) * crop.height);
    parallel_waves(context, film.tile_count(), [&](Wave& wave, std::size_t tile) {
        list_pixels(film.bounds(tile), crop, wave.pixels());
        std::vector<PixelCost> by_slot(wave.pixels().size());
        wave.tracer().measure_into(by_slot);
        for (int sample = 0; sample < *context.options.spp; ++sample) {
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
