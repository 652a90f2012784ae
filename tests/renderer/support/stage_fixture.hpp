// A wave of paths that all meet one surface at the origin, for testing the stages.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "integrators/stages.hpp"
#include "materials/material.hpp"

namespace pluck::test {

using namespace renderer;

struct StageFixture {
    static constexpr std::size_t waves = 24, tries = waves * wave_size;

    Table<Path> paths, next;
    Table<SurfaceInteraction> surfaces;
    Table<GgxParams> ggx_params;
    Table<LightSample> light_samples;
    Table<BsdfEval> evals;
    Table<ShadowRay> shadows;
    Table<EmitterHit> emitter_hits;
    Table<Contribution> contributions;

    /// The surface faces +z, and the paths come from `out`.
    static std::unique_ptr<StageFixture> make(const BsdfParams& bsdf, Vec3f out = {0, 0, 1}) {
        auto fixture = std::make_unique<StageFixture>();
        for (std::uint32_t slot = 0; slot < wave_size; ++slot) {
            fixture->paths.push_back({.direction = -out, .throughput = {1, 1, 1}, .slot = slot});
            fixture->surfaces.push_back({{}, {0, 0, 1}, {0, 0, 1}, bsdf.diffuse, 1e-6f});
            fixture->ggx_params.push_back(bsdf.ggx);
        }
        return fixture;
    }

    Vertices vertices() const { return {paths, surfaces, &ggx_params, 0}; }

    /// Calls `stage` for each wave. No two paths share a key, so their samples are independent.
    template <class Stage>
    void run(const Stage& stage) {
        for (std::size_t wave = 0; wave < waves; ++wave) {
            for (std::size_t row = 0; row < wave_size; ++row) {
                Path<Scalar> path = paths[row];
                path.key = static_cast<std::uint32_t>(wave * wave_size + row);
                paths.set(row, path);
            }
            next.clear();
            shadows.clear();
            stage();
        }
    }

    /// The surface's BSDF, evaluated for each direction.
    std::vector<BsdfEval<Scalar>> evaluate(std::span<const Vec3f> directions) {
        std::vector<BsdfEval<Scalar>> all;
        while (all.size() < directions.size()) {
            light_samples.clear();
            for (std::size_t i = all.size();
                 i < std::min(directions.size(), all.size() + wave_size); ++i) {
                light_samples.push_back({.direction = directions[i]});
            }
            evaluate_bsdf(vertices(), light_samples, evals);
            for (std::size_t row = 0; row < evals.size(); ++row) all.push_back(evals[row]);
        }
        return all;
    }
};

}  // namespace pluck::test
