// The stages of the wavefront that run in SIMD, one path to a lane. Each reads whole tables and
// fills or extends another, and what it makes of a row depends on that row alone.
#pragma once

#include "camera/projection.hpp"
#include "lights/light_set.hpp"
#include "wavefront/work_items.hpp"

namespace pluck::renderer {

enum class Branch { reflected, transmitted };

/// In a Whitted picture a lobe narrower than this mirrors, and a wider one only has highlights.
inline constexpr float whitted_mirror_alpha = 0.05f;

/// Appends a path for one sample of each pixel. Its slot is its row.
void generate_camera_rays(const CameraProjection& projection, const Table<Pixel>& pixels,
                          std::uint32_t sample, std::uint32_t seed, PixelPattern pattern,
                          Table<Path>& paths);

/// Works out where each path meets its triangle, and the normals there. `ggx_params` come as seen
/// from the front, and are turned to the side that the path came from. They and `perturbations` may
/// be null.
void compute_interactions(const Table<Path>& paths, const Table<HitTriangle>& triangles,
                          const Table<NormalPerturbation>* perturbations,
                          Table<SurfaceInteraction>& surfaces, Table<GgxParams>* ggx_params);

/// Chooses a light and a direction to it for each vertex. `lights` must not be empty.
void sample_lights(const Vertices& vertices, const LightSet& lights, const EnvironmentLight& sky,
                   Table<LightSample>& samples);

/// Evaluates each surface's BSDF towards its light sample.
void evaluate_bsdf(const Vertices& vertices, const Table<LightSample>& samples,
                   Table<BsdfEval>& evals);

/// Appends a shadow ray for each sample that carries light. With `mis`, it is weighted against
/// BSDF sampling by multiple importance sampling (MIS).
void make_shadow_rays(const Vertices& vertices, const Table<LightSample>& samples,
                      const Table<BsdfEval>& evals, bool mis, Table<ShadowRay>& shadows);

/// Appends the paths that go on, in directions drawn from the BSDF. With `roulette`, Russian
/// roulette may end dim ones.
void scatter(const Vertices& vertices, bool roulette, Table<Path>& next);

/// Appends the paths of one of Whitted's two branches, as if every GGX lobe were smooth.
void spawn_specular_rays(const Vertices& vertices, Branch branch, Table<Path>& next);

/// Appends a cosine-weighted shadow ray for each surface, carrying white.
void make_occlusion_rays(const Vertices& vertices, float distance, Table<ShadowRay>& shadows);

/// Appends the radiance of the environment and suns for the paths that escaped, with its MIS
/// weight against sampling `lights`.
void handle_escaped_rays(const Vertices& vertices, const LightSet& lights,
                         const EnvironmentLight& sky, Table<Contribution>& contributions);

/// Appends the radiance of each emitter hit, weighted likewise.
void handle_emitter_hits(const Table<EmitterHit>& emitter_hits, const LightSet& lights,
                         Table<Contribution>& contributions);

}  // namespace pluck::renderer
