// The stage that weighs guided vertices. See path_guide.hpp.
#if defined(PLUCK_RENDERER_GUIDE_STAGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_GUIDE_STAGE_INL
#undef PLUCK_RENDERER_GUIDE_STAGE_INL
#else
#define PLUCK_RENDERER_GUIDE_STAGE_INL
#endif

#include "integrators/path_guide.hpp"
#include "integrators/vertex_inl.hpp"
#include "materials/bsdf_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE Float channel_mean(const Float3& color) {
    return (color.x + color.y + color.z) * (1.f / 3);
}

/// What a mirror or glass shows depends on the way in, of which a cell knows nothing.
HWY_INLINE Bool mirror_lanes(const Vertices& vertices, std::size_t row) {
    const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
    const Bool bare = has(surface.lobes, lobe::specular) & !(max_component(surface.diffuse) > 0);
    if (!any(bare)) return bare;
    return bare & (has(surface.lobes, lobe::transmission) |
                   (load(vertices.bsdfs->specular, row).alpha_x < pane_alpha));
}

/// Lobes are sampled in proportion to their albedos, unless that would starve one.
HWY_INLINE Float rough_albedo(const Vertices& vertices, std::size_t row) {
    constexpr float starved = 0.11f;
    const Float share = diffuse_probability(vertices, row);
    const Float albedo = channel_mean(load(vertices.surfaces, row).diffuse) / share;
    return select(layered_lanes(vertices, row),
                  select((share > starved) & (albedo > 0), min(albedo, 1), 1), albedo);
}

/// As in Rath and others, "EARS: Efficiency-Aware Russian Roulette and Splitting" (2022): the noise
/// that the rest of the path may bring, over the picture's.
HWY_INLINE Float guided_survival(const GuidingField& field, Float throughput,
                                 Float relative_radiance, Bool mirror) {
    constexpr float least = 0.2f, mirror_boost = 8;
    const Float gain = throughput * select(mirror, (relative_radiance + 1) * mirror_boost,
                                           relative_radiance + field.unseen_light);
    return select(gain < field.noise, max(gain / field.noise, least), 1);
}

inline void weigh_vertices(const Vertices& vertices, const GuidingField& field,
                           std::span<const std::uint32_t> cells,
                           const Importance<Scalar>* importances, Table<GuidedVertex>& guided) {
    guided.resize(cells.size());
    for (std::size_t row = 0; row < cells.size(); row += lanes) {
        const Path<Packet> path = load(vertices.paths, row);
        const Bool hit = within(guided, row);
        const UInt cell = select_index(hit, hn::LoadU(UIntTag(), &cells[row]), 0u);
        const auto radiance = gather<CellRadiance>(field.radiances.data(), cell);
        const Float albedo = rough_albedo(vertices, row);
        const Float importance =
            vertices.bounce == 0
                ? 1 / (field.dark_level *
                       sqrt(1 + square(albedo * radiance.mean / field.dark_level)))
                : gather<Importance>(importances, select_index(hit, path.slot, 0u)).value;
        const Float survival =
            guided_survival(field, channel_mean(path.throughput),
                            importance * albedo * radiance.indirect, mirror_lanes(vertices, row));
        store(guided, row, {cell, survival, field.noise / importance, albedo, importance});
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
