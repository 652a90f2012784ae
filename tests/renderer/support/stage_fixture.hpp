// A wave of paths that all meet one surface at the origin, for trying the kernels on.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "integrators/stages.hpp"
#include "materials/material.hpp"

namespace pluck::test {

using namespace renderer;

struct Bench {
    static constexpr std::size_t waves = 24, tries = waves * wave_size;

    Table<Path> paths, next;
    Table<Surface> surfaces;
    Table<Finish> finishes;
    Table<LightSample> light_samples;
    Table<Response> responses;
    Table<Shadow> shadows;
    Table<Glow> glows;
    Table<Gain> gains;

    /// The surface faces +z, and the paths come from `out`.
    static std::unique_ptr<Bench> make(const Appearance& appearance, Vec3f out = {0, 0, 1}) {
        auto bench = std::make_unique<Bench>();
        for (std::uint32_t slot = 0; slot < wave_size; ++slot) {
            bench->paths.push_back({.direction = -out, .throughput = {1, 1, 1}, .slot = slot});
            bench->surfaces.push_back({{}, {0, 0, 1}, {0, 0, 1}, appearance.diffuse, 1e-6f});
            bench->finishes.push_back(appearance.finish);
        }
        return bench;
    }

    Vertices vertices() const { return {paths, surfaces, &finishes, 0}; }

    /// Calls `stage` for each wave. No two paths share a key, so their samples are independent.
    template <class Stage>
    void run(const Stage& stage) {
        for (std::size_t wave = 0; wave < waves; ++wave) {
            for (std::size_t row = 0; row < wave_size; ++row) {
                Path<One> path = paths[row];
                path.key = static_cast<std::uint32_t>(wave * wave_size + row);
                paths.set(row, path);
            }
            next.clear();
            shadows.clear();
            stage();
        }
    }

    /// The surface's response to light from each direction.
    std::vector<Response<One>> respond_to(std::span<const Vec3f> directions) {
        std::vector<Response<One>> all;
        while (all.size() < directions.size()) {
            light_samples.clear();
            for (std::size_t i = all.size();
                 i < std::min(directions.size(), all.size() + wave_size); ++i) {
                light_samples.push_back({.direction = directions[i]});
            }
            respond(vertices(), light_samples, responses);
            for (std::size_t row = 0; row < responses.size(); ++row) all.push_back(responses[row]);
        }
        return all;
    }
};

}  // namespace pluck::test
