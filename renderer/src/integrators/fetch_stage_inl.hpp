// The stages that fetch the triangles and materials of hits. See stages.hpp.
#if defined(PLUCK_RENDERER_FETCH_STAGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_FETCH_STAGE_INL
#undef PLUCK_RENDERER_FETCH_STAGE_INL
#else
#define PLUCK_RENDERER_FETCH_STAGE_INL
#endif

#include "integrators/stages.hpp"
#include "materials/material.hpp"
#include "simd/rows_inl.hpp"
#include "textures/texture_set.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

inline void fetch_triangles(const Table<HitPoint>& points, const PackedArrays& packed,
                            Table<HitTriangle>& triangles, Table<UvTriangle>* uvs) {
    triangles.resize(points.size());
    for (std::size_t row = 0; row < points.size(); row += lanes) {
        const HitPoint<Packet> point = load(points, row);
        const auto triangle = gather<PackedTriangle>(packed.triangles, point.triangle);
        const auto [a, b, c] = gather<CornerNormals>(packed.normals, point.normals);
        store(triangles, row,
              {triangle.corner, triangle.edge1, triangle.edge2, point.front, point.position_error,
               point.u, point.v, a * (1 - point.u - point.v) + b * point.u + c * point.v});
        if (uvs) store(*uvs, row, triangle.uv);
    }
}

/// Each lane's copy of a member of its material. `first` is that of the first material.
template <template <class> class Record>
HWY_INLINE Record<Packet> material_member(const Record<Scalar>& first, UInt material) {
    return gather<Record>(&first, material, sizeof(PreparedMaterial));
}

/// As `BsdfTables::set`, for a packet. `first` are the parameters of the first material.
HWY_INLINE void set_bsdfs(BsdfTables& bsdfs, std::size_t row, UInt lobes, const BsdfParams& first,
                          UInt material, const Float3& smooth_normal) {
    if (any(has(lobes, lobe::specular)))
        store(bsdfs.specular, row, material_member<SpecularParams>(first.specular, material));
    if (any(has(lobes, lobe::conductor)))
        store(bsdfs.conductor, row, material_member<ConductorParams>(first.conductor, material));
    if (any(has(lobes, lobe::compensated))) {
        store(bsdfs.compensation, row,
              material_member<CompensationParams>(first.compensation, material));
    }
    if (any(has(lobes, lobe::burley_diffuse)))
        store(bsdfs.burley, row, material_member<BurleyParams>(first.burley, material));
    if (any(has(lobes, lobe::sheen)))
        store(bsdfs.sheen, row, material_member<SheenParams>(first.sheen, material));
    if (any(has(lobes, lobe::clearcoat | lobe::burley_clearcoat))) {
        const auto coat = material_member<ClearcoatParams>(first.clearcoat, material);
        store(bsdfs.clearcoat, row, {smooth_normal, coat.weight, coat.alpha});
    }
}

inline void fetch_materials(const Table<HitPoint>& points, const Table<HitTriangle>& triangles,
                            const PreparedMaterial* prepared, Table<HitMaterial>& materials,
                            BsdfTables* bsdfs) {
    materials.resize(points.size());
    for (std::size_t row = 0; row < points.size(); row += lanes) {
        const UInt material = load(points, row).material;
        const auto summary = material_member<MaterialSummary>(prepared->summary, material);
        store(materials, row, {summary.diffuse, summary.lobes, summary.diffuse_map});
        if (!bsdfs) continue;
        set_bsdfs(*bsdfs, row, summary.constant_lobes, prepared->constant, material,
                  load(triangles, row).vertex_normal);
    }
}

HWY_INLINE Bool mapped_lanes(const Table<HitMaterial>& materials, std::size_t row) {
    return within(materials, row) & !same(load(materials, row).diffuse_map, no_sampler);
}

inline void request_diffuse_maps(const Table<HitMaterial>& materials,
                                 const Table<Footprint>& footprints, TextureBatch& batch) {
    batch.lookups.clear();
    for (std::size_t row = 0; row < materials.size(); row += lanes) {
        const Bool mapped = mapped_lanes(materials, row);
        if (!any(mapped)) continue;
        const auto [u, v, u_extent2, v_extent2] = load(footprints, row);
        append<TextureLookup>(
            batch.lookups,
            {load(materials, row).diffuse_map, u, v, u_extent2, v_extent2, row_numbers(row)},
            mapped);
    }
}

template <class T>
struct FetchedTexel {
    T::Vector color;
    T::Real alpha;
};

inline void apply_diffuse_maps(const Table<HitPoint>& points, const PreparedMaterial* prepared,
                               const TextureBatch& batch, Table<HitMaterial>& materials) {
    for (std::size_t row = 0; row < materials.size(); row += lanes) {
        const Bool mapped = mapped_lanes(materials, row);
        if (!any(mapped)) continue;
        const Float3 texel = load_records<FetchedTexel>(batch.results[row].data()).color;
        const auto response = material_member<DiffuseResponse>(prepared->constant.response,
                                                               load(points, row).material);
        const auto albedo = [&](Float color, Float value) HWY_ATTR {
            const Float base = color * select(value > 0, min(value, 1), 0);
            const Float returned = response.returned + base * response.returned_per_color;
            return base / (1 - returned) * response.gain / response.eta2;
        };
        HitMaterial<Packet> material = load(materials, row);
        material.diffuse =
            select(mapped,
                   {albedo(response.color.x, texel.x), albedo(response.color.y, texel.y),
                    albedo(response.color.z, texel.z)},
                   material.diffuse);
        store(materials, row, material);
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
