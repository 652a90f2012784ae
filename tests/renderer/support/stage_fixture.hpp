// A wave of paths that all meet one surface at the origin, for testing the stages.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "integrators/stages.hpp"
#include "materials/material_set.hpp"

namespace pluck::test {

using namespace renderer;

struct StageFixture {
    static constexpr std::size_t waves = 24, tries = waves * wave_size;

    Table<Path> paths, next;
    Table<SurfaceInteraction> surfaces;
    Material material;
    std::optional<MaterialSet> materials;
    BsdfTables bsdfs;
    Table<LightSample> light_samples;
    Table<BsdfEval> evals;
    Table<ShadowRay> shadows;
    Table<EmitterHit> emitter_hits;
    Table<Contribution> contributions;
    const GuidingField* field = nullptr;
    Table<GuidedVertex> guided;

    /// The surface faces +z with its tangent along x, and the paths come from `out`. With `behind`,
    /// it is the material's back that faces them.
    static std::unique_ptr<StageFixture> make(const Material& material, Vec3f out = {0, 0, 1},
                                              bool behind = false) {
        auto fixture = std::make_unique<StageFixture>();
        fixture->material = material;
        const MaterialSet& set = fixture->materials.emplace(std::span(&fixture->material, 1));
        const PreparedMaterial& prepared = set[set.resolve(0, behind, {}, 0)];
        BsdfParams params = prepared.constant;
        params.specular.tangent = {1, 0, 0};
        fixture->bsdfs.albedos = set.albedos().cells();
        for (std::uint32_t slot = 0; slot < wave_size; ++slot) {
            fixture->paths.push_back({.direction = -out, .throughput = {1, 1, 1}, .slot = slot});
            fixture->surfaces.push_back(
                {{}, {0, 0, 1}, {0, 0, 1}, params.diffuse, 1e-6f, prepared.lobes});
            fixture->bsdfs.set(slot, prepared.lobes, params, {});
        }
        layer_bsdfs(fixture->paths, true, fixture->surfaces, fixture->bsdfs);
        return fixture;
    }

    /// Puts every vertex in the field's first cell.
    void guide_by(const GuidingField& by, float survival, float noise = 0) {
        field = &by;
        for (std::size_t row = 0; row < wave_size; ++row) guided.set(row, {0, survival, noise});
    }

    Vertices vertices() const {
        return {paths, surfaces, &bsdfs, 0, field, field ? &guided : nullptr};
    }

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

    /// The paths that come of all the tries.
    std::vector<Path<Scalar>> scattered() {
        std::vector<Path<Scalar>> all;
        run([&] {
            scatter(vertices(), false, next);
            for (std::size_t row = 0; row < next.size(); ++row) all.push_back(next[row]);
        });
        return all;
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
