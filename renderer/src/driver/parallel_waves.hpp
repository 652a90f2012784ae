// Gives each thread a wave to work with.
#pragma once

#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <memory>

#include <pluck/accel/runtime.hpp>

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// Calls `work(wave, i)` for each i below `count`, on all threads, and returns the rays that the
/// waves traced. Threads take the next i as they come free, since tiles differ widely in cost.
template <class Work>
std::uint64_t parallel_waves(const RenderContext& context, std::size_t count, const Work& work) {
    std::atomic<std::size_t> next = 0;
    std::atomic<std::uint64_t> rays = 0;
    const std::size_t threads = std::min<std::size_t>(thread_count(), count);
    tbb::parallel_for(std::size_t{0}, threads, [&](std::size_t) {
        const auto wave = std::make_unique<Wave>(context);
        for (std::size_t i = next++; i < count; i = next++) work(*wave, i);
        rays += wave->tracer().rays();
    });
    return rays;
}

}  // namespace pluck::renderer
