#include "guiding/field.hpp"

#include <tbb/blocked_range.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

namespace pluck::renderer {
namespace {

/// More vertices make both more cells and fuller ones, as in Mueller and others, "Practical Path
/// Guiding" (2017). A few from each cell are enough to place it.
CellTree divide_into_cells(std::span<const PilotVertex> vertices) {
    constexpr std::size_t keys_per_cell = 32;
    const double per_cell = 2 * std::sqrt(static_cast<double>(vertices.size()));
    const std::size_t stride = static_cast<std::size_t>(per_cell) / keys_per_cell + 1;
    std::vector<CellKey> keys;
    for (std::size_t i = 0; i < vertices.size(); i += stride)
        keys.push_back(cell_key(vertices[i].position, vertices[i].normal));
    return CellTree(keys, keys_per_cell);
}

std::vector<std::uint32_t> cells_of(const CellTree& tree, std::span<const PilotVertex> vertices) {
    std::vector<std::uint32_t> cells(vertices.size());
    tbb::parallel_for(
        tbb::blocked_range<std::size_t>(0, vertices.size(), wave_size),
        [&](const auto& range) {
            std::vector<CellKey> keys;
            keys.reserve(range.size());
            for (std::size_t i = range.begin(); i < range.end(); ++i)
                keys.push_back(cell_key(vertices[i].position, vertices[i].normal));
            tree.locate(keys, std::span(cells).subspan(range.begin()));
        },
        tbb::simple_partitioner());
    return cells;
}

using GroupShares = std::array<double, light_group::count>;

/// Variance is least for probabilities in proportion to the roots of the second moments. They are
/// even if no light was seen at all.
GroupShares best_shares(GroupShares moments, const LightSet& lights) {
    const bool dark = std::ranges::max(moments) == 0;
    for (std::size_t group = 0; group < moments.size(); ++group)
        moments[group] = !lights.has_group(group) ? 0 : dark ? 1 : std::sqrt(moments[group]);
    const double total = std::accumulate(moments.begin(), moments.end(), 0.0);
    for (double& share : moments) share = total > 0 ? share / total : 0;
    return moments;
}

/// A light may reach a corner of a cell that the pilot did not. So each cell gives some samples to
/// the lights that matter elsewhere, and a few to all.
std::vector<LightGroupProbabilities<Scalar>> light_probabilities(std::span<const GroupShares> cells,
                                                                 const LightSet& lights) {
    constexpr double for_elsewhere = 0.05, for_all = 0.02;
    const GroupShares even = best_shares({}, lights);
    GroupShares overall{};
    for (const GroupShares& cell : cells) {
        for (std::size_t group = 0; group < cell.size(); ++group)
            overall[group] += cell[group] / static_cast<double>(cells.size());
    }
    std::vector<LightGroupProbabilities<Scalar>> probabilities(cells.size());
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        for (std::size_t group = 0; group < even.size(); ++group) {
            probabilities[cell].of[group] =
                static_cast<float>((1 - for_elsewhere - for_all) * cells[cell][group] +
                                   for_elsewhere * overall[group] + for_all * even[group]);
        }
    }
    return probabilities;
}

/// Sums over the samples of one group of lights in one cell.
struct LightSums {
    double moment = 0, unshadowed_moment = 0, samples = 0;

    /// Shadow in a few samples does not prove shadow in all. So they are joined by a typical one
    /// that has none.
    double doubt() const { return samples > 0 ? unshadowed_moment / samples : 0; }

    float visibility() const {
        if (!(unshadowed_moment > 0)) return 1;
        return static_cast<float>(
            std::min((moment + doubt()) / (unshadowed_moment + doubt()), 1.0));
    }
};

/// Sums over the vertices of one cell.
struct CellSums {
    double importance = 0, scattered = 0, indirect_moment = 0;
    std::array<LightSums, light_group::count> lights;
    std::vector<DirectionSighting<Scalar>> sightings;

    CellRadiance<Scalar> radiance() const {
        if (!(importance > 0)) return {};
        return {static_cast<float>(scattered / importance),
                static_cast<float>(std::sqrt(indirect_moment / importance))};
    }
};

/// Light that is seldom found and bright is seen too rarely for any one cell to locate it. So the
/// heavier a sighting, the more of the cells around share it.
void add_sighting(const PilotVertex& vertex, std::uint32_t cell, const CellTree& tree,
                  std::span<CellSums> sums) {
    constexpr float least_share = 2, most_cells = 64;
    const auto most =
        static_cast<std::uint32_t>(std::min(vertex.diffuse / least_share, most_cells));
    const auto [begin, end] =
        most > 1 ? tree.neighbourhood(cell, most) : CellTree::Range{cell, cell + 1};
    for (CellSums& neighbour : sums.subspan(begin, end - begin)) {
        neighbour.sightings.push_back({vertex.position, vertex.direction,
                                       dot(vertex.normal, vertex.direction),
                                       vertex.diffuse / static_cast<float>(end - begin)});
    }
}

std::vector<CellSums> sum_by_cell(const CellTree& tree, std::span<const PilotVertex> vertices) {
    const std::vector<std::uint32_t> cells = cells_of(tree, vertices);
    std::vector<CellSums> all(tree.cell_count());
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        const PilotVertex& vertex = vertices[i];
        CellSums& sums = all[cells[i]];
        sums.importance += vertex.importance;
        sums.scattered += vertex.scattered;
        sums.indirect_moment += vertex.indirect_moment;
        LightSums& light = sums.lights[vertex.light_group];
        light.moment += vertex.light_moment;
        light.unshadowed_moment += vertex.unshadowed_moment;
        light.samples += vertex.light_samples;
        if (vertex.diffuse > 0) add_sighting(vertex, cells[i], tree, all);
    }
    return all;
}

}  // namespace

GuidingField fit_field(std::span<const PilotVertex> vertices, const LightSet& lights,
                       const std::function<bool()>& stopped) {
    GuidingField field{.tree = divide_into_cells(vertices)};
    const std::vector<CellSums> cells = sum_by_cell(field.tree, vertices);
    field.mixtures.resize(cells.size());
    field.radiances.resize(cells.size());
    field.visibilities.resize(cells.size() * light_group::count);
    std::vector<GroupShares> light_shares(cells.size());
    tbb::enumerable_thread_specific<std::unique_ptr<Table<DirectionSighting>>> scratch(
        [] { return std::make_unique<Table<DirectionSighting>>(); });
    tbb::parallel_for(std::size_t{0}, cells.size(), [&](std::size_t cell) {
        if (stopped && stopped()) return;
        const CellSums& sums = cells[cell];
        field.mixtures[cell] = fit_mixture(sums.sightings, *scratch.local());
        field.radiances[cell] = sums.radiance();
        GroupShares moments{};
        for (std::size_t group = 0; group < moments.size(); ++group) {
            const LightSums& light = sums.lights[group];
            moments[group] = light.moment + light.doubt();
            field.visibilities[cell * moments.size() + group] = {std::sqrt(light.visibility())};
        }
        light_shares[cell] = best_shares(moments, lights);
    });
    field.lights = light_probabilities(light_shares, lights);
    return field;
}

}  // namespace pluck::renderer
