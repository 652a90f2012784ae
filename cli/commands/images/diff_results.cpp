#include "commands/images/diff_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "framework/console.hpp"
#include "framework/json.hpp"

namespace pluck::cli {
namespace {

Json findings_json(const Comparison& comparison) {
    if (!comparison.measures) return {{"problem", comparison.problem}};
    const Measures& found = *comparison.measures;
    Json json{{"width", found.width},
              {"height", found.height},
              {"rmse", found.rmse},
              {"psnr", found.psnr},
              {"relative_mse", found.relative_mse},
              {"max_error", found.max_error},
              {"max_error_at", {found.max_error_x, found.max_error_y}},
              {"differing_pixels", found.differing_pixels},
              {"differing_share", found.differing_share},
              {"flip", *found.flip},
              {"flip_range", word_for(flip_choices(), found.flip_range)}};
    if (const auto& change = found.change) {
        json["change"] = {{"found", change->found()},
                          {"score", change->score},
                          {"region", {change->x, change->y, change->width, change->height}},
                          {"channel", std::string(1, "RGBA"[change->channel])},
                          {"relative", change->relative},
                          {"excused", change->excused},
                          {"smooth", change->noise_is_smooth}};
    }
    return json;
}

void print_measures(const Measures& found) {
    const std::string place =
        found.max_error == 0 ? "" : fmt::format(" at {},{}", found.max_error_x, found.max_error_y);
    print(fmt::format("RMSE              {:.6g}\n", found.rmse));
    print(fmt::format("PSNR              {:.2f} dB\n", found.psnr));
    print(fmt::format("relative MSE      {:.6g}\n", found.relative_mse));
    print(fmt::format("largest error     {:.6g}{}\n", found.max_error, place));
    print(fmt::format("differing pixels  {} of {} ({:.4g}%)\n", found.differing_pixels,
                      found.width * found.height, 100 * found.differing_share));
    if (found.flip) {
        print(fmt::format("FLIP              {:.6g} ({})\n", *found.flip,
                          word_for(flip_choices(), found.flip_range)));
    }
    if (const auto& change = found.change) {
        print(fmt::format("change score      {:.2f} ({})\n", change->score,
                          change->found() ? describe(*change) : "noise may reach 1"));
    }
}

void print_columns(std::string_view status, std::string_view measures, std::string_view name) {
    print(fmt::format("{:<10}{}  {}\n", status, measures, printable(name)));
}

constexpr std::string_view measure_columns = "{:>10} {:>7} {:>10} {:>10} {:>10}";

}  // namespace

Choices<DynamicRange> flip_choices() {
    return {{"ldr", DynamicRange::low}, {"hdr", DynamicRange::high}};
}

void print_pair(const Comparison& comparison, bool as_json, bool was_updated) {
    if (as_json) {
        Json json{{"match", comparison.matches()}};
        json.update(findings_json(comparison));
        if (was_updated) json["updated"] = true;
        print_json(json);
        return;
    }
    if (!comparison.measures) {
        print(fmt::format("Not compared: {}\n", printable(comparison.problem)));
        return;
    }
    const Measures& found = *comparison.measures;
    print_measures(found);
    print(found.max_error == 0   ? "The images are identical.\n"
          : comparison.matches() ? "The images match within the thresholds.\n"
                                 : "The images differ.\n");
}

void print_table_heading(bool with_change) {
    print_columns("status",
                  fmt::format(measure_columns, "RMSE", "PSNR", "rel. MSE", "differing", "FLIP") +
                      (with_change ? "  change" : ""),
                  "image");
}

void print_table_row(const Comparison& comparison, bool with_change) {
    std::string cells = fmt::format(measure_columns, "-", "-", "-", "-", "-");
    std::string score = "-", remark = comparison.problem;
    if (const auto& found = comparison.measures) {
        const auto brief = [](double value) { return fmt::format("{:.3g}", value); };
        cells = fmt::format(measure_columns, brief(found->rmse), fmt::format("{:.2f}", found->psnr),
                            brief(found->relative_mse), brief(100 * found->differing_share) + '%',
                            found->flip ? brief(*found->flip) : "-");
        if (found->change) score = fmt::format("{:.2f}", found->change->score);
        if (found->change && found->change->found()) remark = describe(*found->change);
    }
    if (with_change) cells += fmt::format("{:>8}", score);
    print_columns(
        name(comparison.verdict), cells,
        remark.empty() ? comparison.name : fmt::format("{}  ({})", comparison.name, remark));
}

// A line for each image, so that the whole is never held.
void print_suite_json(std::span<const Comparison> comparisons,
                      std::span<const std::string> updated) {
    const auto matching = std::ranges::count_if(comparisons, &Comparison::matches);
    print(
        fmt::format("{{\n  \"match\": {},\n  \"count\": {},\n  \"differing\": {},\n  \"images\": [",
                    matching == std::ssize(comparisons), comparisons.size(),
                    std::ssize(comparisons) - matching));
    for (const Comparison& each : comparisons) {
        Json row{{"name", each.name}, {"status", name(each.verdict)}, {"match", each.matches()}};
        row.update(findings_json(each));
        if (std::ranges::binary_search(updated, each.name)) row["updated"] = true;
        print(&each == comparisons.data() ? "\n    " : ",\n    ");
        print(row.dump(-1, ' ', true, Json::error_handler_t::replace));
    }
    print("\n  ]\n}\n");
}

}  // namespace pluck::cli
