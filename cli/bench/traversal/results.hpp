// The results of `pluck bench traversal` as rows, as charts, and as the tables of Mahovsky's paper.
#pragma once

#include <string>

#include <pluck/internal/chart.hpp>

#include "bench/measure/report.hpp"
#include "bench/traversal/variants.hpp"

namespace pluck::cli {

/// Every scene has the same variants, in the same order.
struct SceneResults {
    std::string name;
    std::uint64_t triangles = 0;
    std::vector<bench::VariantResult> variants;
};

/// "sah/plu-dsa".
std::string variant_name(bench::Variant variant);

/// Columns and rows. `baseline` is the index of the variant that speed-ups are measured from.
bench::Report traversal_report(std::span<const SceneResults> scenes, std::size_t baseline);

/// For each builder, the speed-up of each traversal in each scene.
std::vector<Chart> traversal_charts(std::span<const SceneResults> scenes, std::size_t baseline);

/// Slabs against Pluecker, fixed order against DirSplitAxis, and all five. Empty unless they all
/// ran on the round-robin builder's BVHs.
std::string mahovsky_tables(std::span<const SceneResults> scenes);

}  // namespace pluck::cli
