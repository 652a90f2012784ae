#include "materials/albedo_tables.hpp"

#include <numeric>

namespace pluck::renderer {

float AlbedoTables::require(const AlbedoKind& kind, std::optional<float> alpha) {
    constexpr std::uint32_t side = cells_per_side;
    Entries& table = tables_.try_emplace(kind, Entries{tables_.size() * side, {}}).first->second;
    cells_.resize(tables_.size() * side * side);

    const auto position = [](std::uint32_t i) { return static_cast<float>(i * i) / (side * side); };
    const auto row = [&](std::uint32_t index) -> const Row& {
        const auto [entry, is_new] = table.rows.try_emplace(index);
        if (is_new) {
            for (std::uint32_t i = 0; i <= side; ++i) entry->second[i] = position(i);
            integrate_albedos(kind, std::max(position(index), smooth_alpha), entry->second);
        }
        return entry->second;
    };
    // Adding the first row may round an alpha up into the next.
    const std::uint32_t first = alpha ? static_cast<std::uint32_t>(row_of(*alpha)) : 0;
    const std::uint32_t last =
        alpha ? static_cast<std::uint32_t>(row_of(*alpha) + 1.f / 128) : side - 1;
    for (std::uint32_t y = first; y <= last; ++y) {
        const Row &low = row(y), &high = row(y + 1);
        for (std::uint32_t x = 0; x < side; ++x)
            cells_[(table.first_row + y) * side + x] = {low[x], low[x + 1], high[x], high[x + 1]};
    }
    return static_cast<float>(table.first_row);
}

float AlbedoTables::internal_reflectance(std::uint32_t microfacets, float eta, float alpha) {
    const AlbedoKind kind{AlbedoKind::Part::reflected, microfacets, 1 / eta};
    const auto [entry, is_new] = internal_reflectances_.try_emplace({kind, alpha});
    if (!is_new) return entry->second;

    // A white base magnifies any difference here, so the rules are Mitsuba's: the mean at 64
    // cosines from 0 to 1 if it is rough, and otherwise the true integral.
    const bool rough = alpha > smooth_alpha;
    std::vector<float> cosines(rough ? 64 : 256);
    const auto count = static_cast<float>(cosines.size());
    for (std::size_t i = 0; i < cosines.size(); ++i)
        cosines[i] =
            rough ? static_cast<float>(i) / (count - 1) : (static_cast<float>(i) + 0.5f) / count;
    std::vector<float> albedos = cosines;
    integrate_albedos(kind, alpha, albedos);
    const double sum = std::inner_product(cosines.begin(), cosines.end(), albedos.begin(), 0.0);
    return entry->second = std::min(static_cast<float>(2 * sum / count), 0.999f);
}

}  // namespace pluck::renderer
