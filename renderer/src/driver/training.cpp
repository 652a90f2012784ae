#include "driver/training.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <utility>

#include "integrators/pilot.hpp"

namespace pluck::renderer {
namespace {

/// The round that also measures the unguided path tracer: the first whose field knows how bright
/// the pixels are.
constexpr int baseline_round = 1;

/// The first round whose field is good enough to use, and the one by which it must pay.
constexpr int first_useful_round = 2, last_chance_round = 4;

/// Runs start at 0, 4, 16, 64 and so on, which leaves their samples stratified.
constexpr int run_growth = 4;

/// The rounds whose paths come to at most a quarter of the picture's samples before this one.
int rounds_earned(int sample, const RenderOptions& options) {
    const double budget = 0.25 * sample * *options.width * *options.height;
    int rounds = 0;
    while (rounds < most_pilot_rounds &&
           static_cast<double>(pilot_paths(rounds + 1) - pilot_paths(0)) <= budget)
        ++rounds;
    return rounds > first_useful_round ? rounds : 0;
}

/// What noise such a scene has is mostly of a kind that stratification removes.
bool is_easy(const PilotError& unguided) {
    return unguided.variance < 0.05;
}

/// Where fireflies are most of the noise, the pilot sees too few to compare, and only guiding
/// helps.
bool guiding_pays(const World& world, const PilotError& guided, const PilotError& unguided) {
    // A lookup in the field takes the same time in any scene. It makes a small scene's cheap rays
    // 1.6 times as dear, and so long a wait for each sample is only worth a clear gain.
    const double least_gain = world.geometry().outgrows_cache() ? 1.15 : 2.5;
    return unguided.variance > 3 * unguided.bulk_variance ||
           guided.bulk_variance * guided.rays * least_gain < unguided.bulk_variance * unguided.rays;
}

GuidingField blank_field(const RenderContext& context) {
    GuidingField field = fit_field({}, context.lighting.pooled());
    field.noise = 0.4f;  // typical of a room
    const float typical = typical_brightness(context);
    if (std::isnormal(typical)) field.dark_level = typical;
    return field;
}

}  // namespace

void Training::train_round(const RenderContext& context, const std::function<bool()>& stopped) {
    const auto round = static_cast<int>(rounds_.size());
    const GuidingField guide = round == 0 ? blank_field(context) : rounds_.back().field;
    PilotRound pilot = trace_pilot_round(context, guide, round, round == baseline_round, stopped);
    if (stopped()) return;
    if (round == baseline_round) unguided_ = pilot.unguided;
    const bool pays =
        round >= first_useful_round && guiding_pays(context.world, pilot.guided, unguided_);
    given_up_ = round == baseline_round ? is_easy(unguided_) : round >= last_chance_round && !pays;
    if (given_up_) {
        latest_vertices_ = std::vector<PilotVertex>();
        return;
    }

    const std::size_t fresh = pilot.vertices.size();
    pilot.vertices.reserve(fresh + latest_vertices_.size());
    pilot.vertices.insert(pilot.vertices.end(), latest_vertices_.begin(), latest_vertices_.end());
    GuidingField field = fit_field(pilot.vertices, context.lighting.pooled(), stopped);
    if (stopped()) return;
    field.dark_level = guide.dark_level;
    // Roulette that is any bolder multiplies the fireflies that the pilot did not see.
    field.noise = std::min(static_cast<float>(std::sqrt(pilot.guided.bulk_variance)), 0.8f);
    rounds_.push_back({std::move(field), pays});

    // The next round fits these too, unless they knew nothing of their pixels' brightness.
    const bool reused = round > 0 && round + 1 < most_pilot_rounds;
    pilot.vertices.resize(fresh);
    latest_vertices_ = reused ? std::move(pilot.vertices) : std::vector<PilotVertex>();
}

std::optional<GuidedRun> Training::run_at(const RenderContext& context, int sample,
                                          const std::function<bool()>& stopped) {
    const RenderOptions& options = context.options;
    constexpr GuidedRun never_guided{nullptr, RenderOptions::max_spp};
    if (!options.guiding || options.integrator != Integrator::path) return never_guided;
    int start = 0, end = run_growth;
    while (end <= sample) start = std::exchange(end, end * run_growth);
    const auto rounds = static_cast<std::size_t>(rounds_earned(start, options));
    if (rounds == 0) return GuidedRun{nullptr, end};

    std::unique_lock lock(mutex_, std::defer_lock);
    while (!lock.try_lock_for(std::chrono::milliseconds(5))) {
        if (stopped()) return std::nullopt;
    }
    // A round that has been stopped is incomplete, even if the caller then thinks better of it.
    std::atomic<bool> was_stopped = false;
    const std::function<bool()> ever_stopped = [&] {
        if (stopped()) was_stopped = true;
        return was_stopped.load();
    };
    while (rounds_.size() < rounds) {
        if (given_up_) return never_guided;
        if (ever_stopped()) return std::nullopt;
        // While it waits, this thread must not take up a task that needs the lock.
        tbb::this_task_arena::isolate([&] { train_round(context, ever_stopped); });
    }
    const Round& latest = rounds_[rounds - 1];
    return GuidedRun{latest.pays ? &latest.field : nullptr, end};
}

}  // namespace pluck::renderer
