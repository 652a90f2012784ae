#include "driver/pilot_round.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "driver/parallel_waves.hpp"
#include "driver/tiles.hpp"
#include "integrators/integrators.hpp"
#include "integrators/path_recorder.hpp"

namespace pluck::renderer {
namespace {

/// The pilot divides the picture into pixels of its own, and takes a few samples in some of them.
constexpr std::uint32_t pilot_side = 1024, pilot_spp = 4, pixels_per_wave = wave_size / pilot_spp;

/// One pixel from each of a run of equal blocks, in Morton order.
void list_pilot_pixels(int round, std::size_t wave, Table<Pixel>& pixels) {
    const std::size_t block_size = pilot_side * pilot_side / (pilot_paths(round) / pilot_spp);
    pixels.clear();
    for (std::size_t block = wave * pixels_per_wave; pixels.size() < pixels_per_wave; ++block) {
        const std::size_t jitter = (static_cast<std::uint32_t>(block) * 0x9e3779b9) >> 16;
        pixels.push_back(
            morton_pixel(static_cast<std::uint32_t>(block * block_size + jitter % block_size)));
    }
}

/// For unguided paths: wide enough for a few to find a caustic, which still shows as fireflies.
constexpr float unguided_caustic_spread = 0.1f;

/// Traces the wave's pixels, and returns sums. The error is that between two halves of a pixel's
/// samples, and its brightness is what the latest guided wave expected.
PilotError trace_pilot_wave(Wave& wave, const GuidingField* field, int round,
                            PathRecorder* recorder) {
    constexpr double firefly = 30, bulk = 5;
    const std::uint64_t rays_before = wave.tracer().rays();
    wave.guide_by(field);
    wave.widen_suns(field ? caustic_spread(round) : unguided_caustic_spread);
    wave.start(round * static_cast<int>(pilot_spp), pilot_spp);
    trace_paths(wave, recorder);

    PilotError sums{.rays = static_cast<double>(wave.tracer().rays() - rays_before)};
    for (std::size_t pixel = 0; pixel < pixels_per_wave; ++pixel) {
        std::array<float, pilot_spp> values{};
        float difference = 0, importance = std::numeric_limits<float>::infinity();
        for (std::size_t s = 0; s < pilot_spp; ++s) {
            const std::size_t slot = s * pixels_per_wave + pixel;
            const auto [radiance, coverage] = wave.sample(slot);
            values[s] = channel_mean(radiance);
            difference += s < pilot_spp / 2 ? values[s] : -values[s];
            if (coverage > 0) importance = std::min(importance, wave.path_guide().importance(slot));
        }
        if (!std::isfinite(difference * importance)) continue;
        // A cell knows nothing of highlights and lamps, which are bright in most samples.
        std::ranges::sort(values);
        const double error = difference * importance / std::max(values[1] * importance, 1.f);
        sums.variance += std::min(error * error, firefly * firefly);
        sums.bulk_variance += std::min(error * error, bulk * bulk);
    }
    return sums;
}

/// The same for all seeds of a scene, or some might be guided and others not, and so differ in
/// their noise. It is never the render's own, so no sample is guided by a field that has seen it.
std::uint32_t pilot_seed(std::uint32_t render_seed) {
    return render_seed == ~0u ? 0 : ~0u;
}

void add_share(PilotError& mean, const PilotError& sums, double paths) {
    mean.variance += sums.variance / paths;
    mean.bulk_variance += sums.bulk_variance / paths;
    mean.rays += sums.rays / paths;
}

}  // namespace

float caustic_spread(int round) {
    float spread = 0.4f;
    for (int i = 0; i < round; ++i) spread *= 0.7f;
    return spread;
}

PilotRound trace_pilot_round(const RenderContext& context, const GuidingField& field, int round,
                             bool compare, const std::function<bool()>& stopped) {
    const RenderOptions options{.integrator = Integrator::path,
                                .max_bounces = context.options.max_bounces,
                                .seed = pilot_seed(context.options.seed),
                                .clamp = context.options.clamp};
    RenderContext pilot{context.world, context.lighting, context.projection, options};
    pilot.projection.right *= static_cast<float>(*context.options.width) / pilot_side;
    pilot.projection.down *= static_cast<float>(*context.options.height) / pilot_side;

    // Large rounds keep about as many vertices as this many paths have.
    constexpr double kept_paths = 1 << 18;
    const auto paths = static_cast<double>(pilot_paths(round));
    const auto density = static_cast<float>(std::min(kept_paths / paths, 2.0));
    std::vector<PilotRound> waves(pilot_paths(round) / wave_size);
    parallel_waves(pilot, waves.size(), [&](Wave& wave, std::size_t i) {
        if (stopped()) return;
        PathRecorder recorder;
        list_pilot_pixels(round, i, wave.pixels());
        waves[i].guided = trace_pilot_wave(wave, &field, round, &recorder);
        waves[i].vertices = recorder.finish(wave, density);
        if (compare) waves[i].unguided = trace_pilot_wave(wave, nullptr, round, nullptr);
    });

    PilotRound whole;
    std::size_t count = 0;
    for (const PilotRound& part : waves) count += part.vertices.size();
    whole.vertices.reserve(count);
    for (const PilotRound& part : waves) {
        whole.vertices.insert(whole.vertices.end(), part.vertices.begin(), part.vertices.end());
        add_share(whole.guided, part.guided, paths);
        add_share(whole.unguided, part.unguided, paths);
    }
    return whole;
}

}  // namespace pluck::renderer
