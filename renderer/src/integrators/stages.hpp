// The stages of the wavefront that run in SIMD, one path to a lane. Each reads whole tables and
// fills or extends another, and what it makes of a row depends on that row alone.
#pragma once

#include "camera/projection.hpp"
#include "geometry/packed_triangle.hpp"
#include "lights/light_set.hpp"
#include "materials/bsdf_params.hpp"
#include "wavefront/work_items.hpp"

namespace pluck::renderer {

struct PreparedMaterial;
struct TextureBatch;

enum class Branch { reflected, transmitted };

/// The cosine to the triangle below which light counts as grazing it.
inline constexpr float grazing_cosine = 0.1f;

/// Appends a path for one sample of each pixel. Its slot is its row.
void generate_camera_rays(const CameraProjection& projection, const Table<Pixel>& pixels,
                          std::uint32_t sample, std::uint32_t seed, PixelPattern pattern,
                          PixelFilter filter, Table<Path>& paths);

/// Draws 24 random bits for each path, with which to choose among the parts of a blend.
void draw_blend_samples(const Table<Path>& paths, int bounce, Table<PathKey>& samples);

/// Appends the paths that have this key, in order, and the rows that they came from.
void group_paths(const Table<Path>& paths, const Table<PathKey>& keys, std::uint32_t key,
                 Table<Path>& grouped, Table<PathKey>& order);

/// Fills each row of `points` from the row of `ungrouped` that `order` names.
void order_hit_points(const HitPoint<Scalar>* ungrouped, const Table<PathKey>& order,
                      Table<HitPoint>& points);

/// Fetches each hit's triangle and, unless `uvs` is null, its first set of texture coordinates. The
/// normal is left in the shape's frame.
void fetch_triangles(const Table<HitPoint>& points, const PackedArrays& packed,
                     Table<HitTriangle>& triangles, Table<UvTriangle>* uvs);

/// Fetches each hit's material as if it had no textures, and its BSDF unless that is varying.
/// `bsdfs` is null if no material has lobes.
void fetch_materials(const Table<HitPoint>& points, const Table<HitTriangle>& triangles,
                     const PreparedMaterial* prepared, Table<HitMaterial>& materials,
                     BsdfTables* bsdfs);

/// Makes a batch of the lookups in diffuse maps. Each result has the row of its hit.
void request_diffuse_maps(const Table<HitMaterial>& materials, const Table<Footprint>& footprints,
                          TextureBatch& batch);

/// Works out the diffuse albedos from that batch, once it is fetched.
void apply_diffuse_maps(const Table<HitPoint>& points, const PreparedMaterial* prepared,
                        const TextureBatch& batch, Table<HitMaterial>& materials);

/// Finds each hit's texture coordinates, and how much of them its ray cone covers.
void compute_footprints(const Table<Path>& paths, const Table<HitTriangle>& triangles,
                        const Table<UvTriangle>& uvs, Table<Footprint>& footprints);

/// Works out where each path meets its triangle, and the normals there. The paths beyond the last
/// triangle escaped. `perturbations` may be null.
void compute_interactions(const Table<Path>& paths, const Table<HitTriangle>& triangles,
                          const Table<HitMaterial>& materials,
                          const Table<NormalPerturbation>* perturbations,
                          Table<SurfaceInteraction>& surfaces);

/// Weights each BSDF's lobes for the direction that its path came from, as the stages below need.
/// With `compensating`, rough lobes get back the energy that they lose.
void layer_bsdfs(const Table<Path>& paths, bool compensating, Table<SurfaceInteraction>& surfaces,
                 BsdfTables& tables);

/// Chooses a light and a direction to it for each vertex. `lights` must not be empty.
void sample_lights(const Vertices& vertices, const LightSet& lights, const EnvironmentLight& sky,
                   Table<LightSample>& samples);

/// Evaluates each surface's BSDF towards its light sample. The density is that of `scatter`.
void evaluate_bsdf(const Vertices& vertices, const Table<LightSample>& samples,
                   Table<BsdfEval>& evals);

/// Appends a shadow ray for each sample that carries light. With `mis`, it is weighted against
/// BSDF sampling by multiple importance sampling (MIS). Those that a smooth-shaded triangle
/// reflects from near its plane or below it go to `grazing` instead, with their row for a slot.
/// At guided vertices, Russian roulette drops rays that promise little.
void make_shadow_rays(const Vertices& vertices, const Table<LightSample>& samples,
                      const Table<BsdfEval>& evals, bool mis, Table<ShadowRay>& shadows,
                      Table<ShadowRay>& grazing);

/// Appends the paths that go on, in directions drawn from the BSDF. With `roulette`, Russian
/// roulette may end dim ones. Guided vertices take directions and survival from their field.
void scatter(const Vertices& vertices, bool roulette, Table<Path>& next);

/// Appends the paths of one of Whitted's two branches, as if all glass were smooth.
void spawn_specular_rays(const Vertices& vertices, Branch branch, Table<Path>& next);

/// Appends a cosine-weighted shadow ray for each surface, carrying white.
void make_occlusion_rays(const Vertices& vertices, float distance, Table<ShadowRay>& shadows);

/// Appends the radiance of the environment and suns for the paths that escaped, with its MIS
/// weight against sampling `lights`. To the paths that would make a caustic, no sun has less than
/// `caustic_spread`.
void handle_escaped_rays(const Vertices& vertices, const LightSet& lights,
                         const EnvironmentLight& sky, Table<Contribution>& contributions,
                         float caustic_spread = 0);

/// Appends the radiance of each emitter hit, weighted likewise. `field` guided their origins.
void handle_emitter_hits(const Table<EmitterHit>& emitter_hits, const LightSet& lights,
                         Table<Contribution>& contributions, const GuidingField* field = nullptr);

}  // namespace pluck::renderer
