#include <pluck/internal/passes.hpp>

#include <algorithm>
#include <vector>

#include <pluck/internal/stopwatch.hpp>

namespace pluck {
namespace {

/// How many samples per pixel the next pass adds, or 0 if the time would not suffice for one.
/// Passes lengthen with the render, which keeps both their number and their unevenness small.
int next_pass_size(const PassPlan& plan, int last_size, double spp_per_second, double elapsed) {
    constexpr double most_growth = 8, shortest_pass = 1, safe_share_of_time_left = 0.9;
    const double time_left = plan.time_limit - elapsed;
    if (time_left * spp_per_second < 1) return 0;
    const double seconds = std::min({std::max(elapsed / 3, shortest_pass), plan.longest_pass,
                                     time_left * safe_share_of_time_left});
    return static_cast<int>(std::clamp(seconds * spp_per_second, 1.0, last_size * most_growth));
}

/// The samples in the pixels that have fewest, or `most` if that is less.
int least_samples(const Film& film, std::span<const std::size_t> tiles, int most) {
    for (const std::size_t tile : tiles) most = std::min(most, film.samples(tile));
    return most;
}

double pixels_in(const Film& film, std::size_t tile) {
    return film.bounds(tile).width * film.bounds(tile).height;
}

/// The samples still to come, for the progress bar. Error falls with their square root.
double expected_samples(const Film& film, std::span<const std::size_t> tiles,
                        const PassPlan& plan) {
    double sum = 0;
    for (const std::size_t tile : tiles) {
        const int samples = film.samples(tile);
        double wanted = plan.spp;
        if (plan.noise && samples > 1) {
            const double excess =
                estimated_error(film, tile, plan.noise->floor) / plan.noise->error;
            const double next_check = next_noise_check(samples);
            wanted = std::min(wanted, std::max(next_check, samples * excess * excess));
        }
        sum += (wanted - samples) * pixels_in(film, tile);
    }
    return sum;
}

}  // namespace

std::uint64_t missing_samples(const Film& film, std::span<const std::size_t> tiles, int spp) {
    std::uint64_t sum = 0;
    for (const std::size_t tile : tiles) {
        const PixelRect area = film.bounds(tile);
        sum += static_cast<std::uint64_t>(std::max(spp - film.samples(tile), 0)) * area.width *
               area.height;
    }
    return sum;
}

PassResult render_in_passes(const Film& film, const PassPlan& plan, const RenderPass& render_pass) {
    const Stopwatch watch;
    const auto interrupted = [&] { return plan.interrupt != nullptr && *plan.interrupt; };
    PassResult result;
    std::vector<std::size_t> open(plan.tiles.begin(), plan.tiles.end());
    int open_spp = 0;
    double wanted = 0;
    const auto take_stock = [&] {
        std::erase_if(open,
                      [&](auto tile) { return is_finished(film, tile, plan.spp, plan.noise); });
        open_spp = least_samples(film, open, plan.spp);
        wanted = static_cast<double>(result.stats.samples) + expected_samples(film, open, plan);
    };
    take_stock();

    std::atomic<bool> stop = false;
    const auto watch_progress = [&](std::uint64_t done, std::uint64_t) {
        const double share_of_time = plan.time_limit > 0 ? watch.seconds() / plan.time_limit : 1;
        if (interrupted() || (share_of_time >= 1 && open_spp > 0)) stop = true;
        if (!plan.progress) return;
        plan.progress(std::max((result.stats.samples + done) / wanted, share_of_time), open_spp);
    };

    for (int size = 1; size > 0 && !open.empty() && !stop && !interrupted();) {
        if (result.stats.samples > 0 && plan.between_passes) plan.between_passes();
        const int limit = plan.noise ? std::min(next_noise_check(open_spp), plan.spp) : plan.spp;
        size = std::min(size, limit - open_spp);
        const RenderStats pass = render_pass(open, open_spp + size, {watch_progress, &stop});
        result.stats.samples += pass.samples;
        result.stats.rays += pass.rays;
        double pixels = 0;
        for (const std::size_t tile : open) pixels += pixels_in(film, tile);
        const double spp_per_second = pass.samples / pixels / std::max(pass.seconds, 1e-6);
        size = next_pass_size(plan, size, spp_per_second, watch.seconds());
        take_stock();
    }
    result.stats.seconds = watch.seconds();
    result.spp = least_samples(film, plan.tiles, plan.spp);
    result.finished = open.empty();
    result.interrupted = interrupted() && !result.finished;
    return result;
}

}  // namespace pluck
