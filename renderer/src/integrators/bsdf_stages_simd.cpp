// Compiles all that uses the lobes for each instruction set, and calls that of the one in use.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "integrators/bsdf_stages_simd.cpp"
#include <hwy/foreach_target.h>

#include "integrators/bsdf_stages_inl.hpp"
#include "integrators/guide_stage_inl.hpp"
#include "materials/albedo_integration_inl.hpp"
#include "materials/layering_inl.hpp"

#if HWY_ONCE
namespace pluck::renderer {

HWY_EXPORT(integrate_albedos);
HWY_EXPORT(layer_bsdfs);
HWY_EXPORT(weigh_vertices);
HWY_EXPORT(evaluate_bsdf);
HWY_EXPORT(scatter);
HWY_EXPORT(spawn_specular_rays);

void integrate_albedos(const AlbedoKind& kind, float alpha, std::span<float> values) {
    HWY_DYNAMIC_DISPATCH(integrate_albedos)(kind, alpha, values);
}

void layer_bsdfs(const Table<Path>& paths, bool compensating, Table<SurfaceInteraction>& surfaces,
                 BsdfTables& tables) {
    HWY_DYNAMIC_DISPATCH(layer_bsdfs)(paths, compensating, surfaces, tables);
}

void weigh_vertices(const Vertices& vertices, const GuidingField& field,
                    std::span<const std::uint32_t> cells, const Importance<Scalar>* importances,
                    Table<GuidedVertex>& guided) {
    HWY_DYNAMIC_DISPATCH(weigh_vertices)(vertices, field, cells, importances, guided);
}

void evaluate_bsdf(const Vertices& vertices, const Table<LightSample>& samples,
                   Table<BsdfEval>& evals) {
    HWY_DYNAMIC_DISPATCH(evaluate_bsdf)(vertices, samples, evals);
}

void scatter(const Vertices& vertices, bool roulette, Table<Path>& next) {
    HWY_DYNAMIC_DISPATCH(scatter)(vertices, roulette, next);
}

void spawn_specular_rays(const Vertices& vertices, Branch branch, Table<Path>& next) {
    HWY_DYNAMIC_DISPATCH(spawn_specular_rays)(vertices, branch, next);
}

}  // namespace pluck::renderer
#endif
