// Compiles the stages that need no lobe for each instruction set, and calls those of the one in
// use.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "integrators/stages_simd.cpp"
#include <hwy/foreach_target.h>

#include "camera/camera_rays_inl.hpp"
#include "integrators/fetch_stage_inl.hpp"
#include "integrators/light_stages_inl.hpp"
#include "integrators/surface_stage_inl.hpp"

#if HWY_ONCE
namespace pluck::renderer {

HWY_EXPORT(generate_camera_rays);
HWY_EXPORT(draw_blend_samples);
HWY_EXPORT(group_paths);
HWY_EXPORT(order_hit_points);
HWY_EXPORT(fetch_triangles);
HWY_EXPORT(fetch_materials);
HWY_EXPORT(request_diffuse_maps);
HWY_EXPORT(apply_diffuse_maps);
HWY_EXPORT(compute_footprints);
HWY_EXPORT(compute_interactions);
HWY_EXPORT(sample_lights);
HWY_EXPORT(make_shadow_rays);
HWY_EXPORT(make_occlusion_rays);
HWY_EXPORT(handle_escaped_rays);
HWY_EXPORT(handle_emitter_hits);

void generate_camera_rays(const CameraProjection& projection, const Table<Pixel>& pixels,
                          std::uint32_t sample, std::uint32_t seed, PixelPattern pattern,
                          PixelFilter filter, Table<Path>& paths) {
    HWY_DYNAMIC_DISPATCH(generate_camera_rays)(projection, pixels, sample, seed, pattern, filter,
                                               paths);
}

void draw_blend_samples(const Table<Path>& paths, int bounce, Table<PathKey>& samples) {
    HWY_DYNAMIC_DISPATCH(draw_blend_samples)(paths, bounce, samples);
}

void group_paths(const Table<Path>& paths, const Table<PathKey>& keys, std::uint32_t key,
                 Table<Path>& grouped, Table<PathKey>& order) {
    HWY_DYNAMIC_DISPATCH(group_paths)(paths, keys, key, grouped, order);
}

void order_hit_points(const HitPoint<Scalar>* ungrouped, const Table<PathKey>& order,
                      Table<HitPoint>& points) {
    HWY_DYNAMIC_DISPATCH(order_hit_points)(ungrouped, order, points);
}

void fetch_triangles(const Table<HitPoint>& points, const PackedArrays& packed,
                     Table<HitTriangle>& triangles, Table<UvTriangle>* uvs) {
    HWY_DYNAMIC_DISPATCH(fetch_triangles)(points, packed, triangles, uvs);
}

void fetch_materials(const Table<HitPoint>& points, const Table<HitTriangle>& triangles,
                     const PreparedMaterial* prepared, Table<HitMaterial>& materials,
                     BsdfTables* bsdfs) {
    HWY_DYNAMIC_DISPATCH(fetch_materials)(points, triangles, prepared, materials, bsdfs);
}

void request_diffuse_maps(const Table<HitMaterial>& materials, const Table<Footprint>& footprints,
                          TextureBatch& batch) {
    HWY_DYNAMIC_DISPATCH(request_diffuse_maps)(materials, footprints, batch);
}

void apply_diffuse_maps(const Table<HitPoint>& points, const PreparedMaterial* prepared,
                        const TextureBatch& batch, Table<HitMaterial>& materials) {
    HWY_DYNAMIC_DISPATCH(apply_diffuse_maps)(points, prepared, batch, materials);
}

void compute_footprints(const Table<Path>& paths, const Table<HitTriangle>& triangles,
                        const Table<UvTriangle>& uvs, Table<Footprint>& footprints) {
    HWY_DYNAMIC_DISPATCH(compute_footprints)(paths, triangles, uvs, footprints);
}

void compute_interactions(const Table<Path>& paths, const Table<HitTriangle>& triangles,
                          const Table<HitMaterial>& materials,
                          const Table<NormalPerturbation>* perturbations,
                          Table<SurfaceInteraction>& surfaces) {
    HWY_DYNAMIC_DISPATCH(compute_interactions)(paths, triangles, materials, perturbations,
                                               surfaces);
}

void sample_lights(const Vertices& vertices, const LightSet& lights, const EnvironmentLight& sky,
                   Table<LightSample>& samples) {
    HWY_DYNAMIC_DISPATCH(sample_lights)(vertices, lights, sky, samples);
}

void make_shadow_rays(const Vertices& vertices, const Table<LightSample>& samples,
                      const Table<BsdfEval>& evals, bool mis, Table<ShadowRay>& shadows,
                      Table<ShadowRay>& grazing) {
    HWY_DYNAMIC_DISPATCH(make_shadow_rays)(vertices, samples, evals, mis, shadows, grazing);
}

void make_occlusion_rays(const Vertices& vertices, float distance, Table<ShadowRay>& shadows) {
    HWY_DYNAMIC_DISPATCH(make_occlusion_rays)(vertices, distance, shadows);
}

void handle_escaped_rays(const Vertices& vertices, const LightSet& lights,
                         const EnvironmentLight& sky, Table<Contribution>& contributions,
                         float caustic_spread) {
    HWY_DYNAMIC_DISPATCH(handle_escaped_rays)(vertices, lights, sky, contributions, caustic_spread);
}

void handle_emitter_hits(const Table<EmitterHit>& emitter_hits, const LightSet& lights,
                         Table<Contribution>& contributions, const GuidingField* field) {
    HWY_DYNAMIC_DISPATCH(handle_emitter_hits)(emitter_hits, lights, contributions, field);
}

}  // namespace pluck::renderer
#endif
