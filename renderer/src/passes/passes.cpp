#include <pluck/internal/passes.hpp>

#include <algorithm>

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
    const double wanted = static_cast<double>(missing_samples(film, plan.tiles, plan.spp));
    double pixels = 0;
    for (const std::size_t tile : plan.tiles) {
        pixels += film.bounds(tile).width * film.bounds(tile).height;
    }
    PassResult result{.spp = least_samples(film, plan.tiles, plan.spp)};

    std::atomic<bool> stop = false;
    const auto watch_progress = [&](std::uint64_t done, std::uint64_t) {
        const double share_of_time = plan.time_limit > 0 ? watch.seconds() / plan.time_limit : 1;
        if (interrupted() || (share_of_time >= 1 && result.spp > 0)) stop = true;
        if (!plan.progress) return;
        plan.progress(std::max((result.stats.samples + done) / wanted, share_of_time), result.spp);
    };

    for (int size = 1; size > 0 && result.spp < plan.spp && !stop && !interrupted();) {
        if (result.stats.samples > 0 && plan.between_passes) plan.between_passes();
        size = std::min(size, plan.spp - result.spp);
        const RenderStats pass = render_pass(result.spp + size, {watch_progress, &stop});
        result.stats.samples += pass.samples;
        result.stats.rays += pass.rays;
        result.spp = least_samples(film, plan.tiles, plan.spp);
        const double spp_per_second = pass.samples / pixels / std::max(pass.seconds, 1e-6);
        size = next_pass_size(plan, size, spp_per_second, watch.seconds());
    }
    result.stats.seconds = watch.seconds();
    result.interrupted = interrupted() && result.spp < plan.spp;
    return result;
}

}  // namespace pluck
