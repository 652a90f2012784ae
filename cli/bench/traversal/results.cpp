#include "bench/traversal/results.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bench/bench.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

using bench::VariantResult;

double speedup(const VariantResult& result, const VariantResult& baseline) {
    return baseline.timing.median / result.timing.median;
}

const VariantResult* round_robin_result(const SceneResults& scene, Traversal traversal) {
    const auto found = std::ranges::find(
        scene.variants, bench::Variant{Builder::round_robin, traversal}, &VariantResult::variant);
    return found == scene.variants.end() ? nullptr : &*found;
}

// Scenes by traversals. A table of two also gives the second's gain, reckoned as in the paper.
std::string table_of_times(std::span<const SceneResults> scenes, std::string_view title,
                           const std::vector<Traversal>& traversals) {
    const bool is_pair = traversals.size() == 2;
    std::vector<bench::Column> columns{{.heading = "Scene"}};
    for (const Traversal traversal : traversals) {
        columns.push_back({"", word_for(traversal_choices(), traversal), 1, 1e3});
    }
    if (is_pair) columns.push_back({"", "Faster %", 0, 100});

    std::vector<bench::Row> rows;
    for (const SceneResults& scene : scenes) {
        const auto seconds = [&](Traversal traversal) {
            return round_robin_result(scene, traversal)->timing.median;
        };
        auto& row = rows.emplace_back(1, scene.name);
        for (const Traversal traversal : traversals) row.emplace_back(seconds(traversal));
        if (is_pair) row.emplace_back(seconds(traversals[0]) / seconds(traversals[1]) - 1);
    }
    return fmt::format("\n{} (round-robin, ms)\n{}\n", title,
                       fmt::join(bench::aligned_lines(columns, rows), "\n"));
}

}  // namespace

std::string variant_name(bench::Variant variant) {
    return word_for(builder_choices(), variant.builder) + '/' +
           word_for(traversal_choices(), variant.traversal);
}

bench::Report traversal_report(std::span<const SceneResults> scenes, std::size_t baseline) {
    bench::Report report{.benchmark = "traversal",
                         .columns = {{"scene", "Scene"},
                                     {"builder", "Builder"},
                                     {"traversal", "Traversal"},
                                     {"triangles"},
                                     {"rays"},
                                     {"seconds", "ms", 1, 1e3},
                                     {"spread", "Spread %", 0, 100},
                                     {"mrays_per_second", "Mrays/s", 2},
                                     {"speedup", "Speed-up", 2},
                                     {"box_tests", "Box/ray", 1},
                                     {"triangle_tests", "Tri/ray", 1},
                                     {"build_seconds", "Build ms", 0, 1e3},
                                     {"nodes", "Nodes"},
                                     {"depth"},
                                     {"bytes", "MB", 1, 1e-6},
                                     {"sah_cost", "SAH", 1},
                                     {"same_image", "Same"}}};
    for (const SceneResults& scene : scenes) {
        for (const VariantResult& result : scene.variants) {
            const double seconds = result.timing.median;
            report.rows.push_back(
                {scene.name, word_for(builder_choices(), result.variant.builder),
                 word_for(traversal_choices(), result.variant.traversal), scene.triangles,
                 result.rays, seconds, spread_value(result.timing),
                 1e-6 * static_cast<double>(result.rays) / seconds,
                 speedup(result, scene.variants[baseline]), result.box_tests, result.triangle_tests,
                 result.build_seconds, std::uint64_t{result.tree.nodes},
                 static_cast<std::uint64_t>(result.tree.depth), std::uint64_t{result.tree.bytes},
                 result.tree.sah_cost, result.same_image});
        }
    }
    return report;
}

std::vector<Chart> traversal_charts(std::span<const SceneResults> scenes, std::size_t baseline) {
    const std::vector<VariantResult>& order = scenes.front().variants;
    std::vector<Chart> charts;
    for (std::size_t i = 0; i < order.size(); ++i) {
        const auto [builder, traversal] = order[i].variant;
        if (i == 0 || builder != order[i - 1].variant.builder) {
            charts.push_back(
                {.title = "Traversals of " + word_for(builder_choices(), builder) + " trees",
                 .y_label = "Speed-up over " + variant_name(order[baseline].variant)});
            for (const SceneResults& scene : scenes) charts.back().groups.push_back(scene.name);
        }
        ChartSeries series{word_for(traversal_choices(), traversal)};
        for (const SceneResults& scene : scenes) {
            series.values.push_back(speedup(scene.variants[i], scene.variants[baseline]));
        }
        charts.back().series.push_back(std::move(series));
    }
    return charts;
}

std::string mahovsky_tables(std::span<const SceneResults> scenes) {
    using enum Traversal;
    const std::vector all{smits_mul_cls, smits_dist, smits_dsa, plu_cls, plu_dsa};
    for (const Traversal traversal : all) {
        if (!round_robin_result(scenes.front(), traversal)) return "";
    }
    return table_of_times(scenes, "Slab and Pluecker tests", {smits_mul_cls, plu_cls}) +
           table_of_times(scenes, "Fixed order and DirSplitAxis", {plu_cls, plu_dsa}) +
           table_of_times(scenes, "Mahovsky's five traversals", all);
}

}  // namespace pluck::cli
