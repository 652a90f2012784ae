// Reads the tables of albedo_tables.hpp.
#if defined(PLUCK_RENDERER_ALBEDO_LOOKUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_ALBEDO_LOOKUP_INL
#undef PLUCK_RENDERER_ALBEDO_LOOKUP_INL
#else
#define PLUCK_RENDERER_ALBEDO_LOOKUP_INL
#endif

#include "materials/albedo_tables.hpp"
#include "simd/rows_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// Lanes that are not `active` may hold anything.
HWY_NOINLINE inline Float tabulated_albedo(const AlbedoCell<Scalar>* cells, Float row, Float cosine,
                                           Bool active) {
    constexpr float side = AlbedoTables::cells_per_side;
    row = select(active, row, 0);
    const Float column = sqrt(select(active & (cosine > 0), min(cosine, 1), 0)) * side;
    const Float low = floor(row), left = min(floor(column), side - 1);
    const AlbedoCell<Packet> cell =
        gather<AlbedoCell>(cells, to_index(low) * AlbedoTables::cells_per_side + to_index(left));
    return mix(mix(cell.low_left, cell.low_right, column - left),
               mix(cell.high_left, cell.high_right, column - left), row - low);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
