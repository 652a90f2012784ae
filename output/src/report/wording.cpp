#include "report/wording.hpp"

#include <fmt/format.h>

#include <cmath>

#include <pluck/internal/spelled_out.hpp>

#include "charts/svg.hpp"

namespace pluck::output {

std::string markup_text(std::string_view bytes) {
    return xml_escaped(spelled_out(bytes));
}

std::vector<std::pair<std::string_view, std::string>> listed(const Measures& found) {
    const std::string place =
        found.max_error > 0 ? fmt::format(" at {},{}", found.max_error_x, found.max_error_y) : "";
    std::vector<std::pair<std::string_view, std::string>> all{
        {"Size", fmt::format("{}x{}", found.width, found.height)},
        {"RMSE", fmt::format("{:.4g}", found.rmse)},
        {"PSNR", fmt::format("{:.2f} dB", found.psnr)},
        {"Relative MSE", fmt::format("{:.4g}", found.relative_mse)},
        {"Largest error", fmt::format("{:.4g}{}", found.max_error, place)},
        {"Differing pixels",
         fmt::format("{} ({:.3g}%)", found.differing_pixels, 100 * found.differing_share)}};
    if (found.flip) all.emplace_back("FLIP", fmt::format("{:.4g}", *found.flip));
    if (found.change) {
        all.emplace_back("Change score", fmt::format("{:.2f}", found.change->score));
        if (const std::string why = doubt(*found.change); !why.empty()) {
            all.emplace_back("Warning", why);
        }
    }
    return all;
}

std::string headline(const Comparison& comparison) {
    if (!comparison.measures) return comparison.problem;
    const Measures& found = *comparison.measures;
    if (found.max_error == 0) return "no pixel differs";
    if (std::isinf(found.max_error)) {
        return fmt::format("a NaN or infinity at {},{}", found.max_error_x, found.max_error_y);
    }
    if (found.change && found.change->found()) return describe(*found.change);
    if (found.change && comparison.matches()) {
        return doubt(*found.change).empty() ? "only noise differs"
                                            : "no change found, with a warning";
    }
    return fmt::format("{}{:.3g}% of the pixels differ",
                       found.flip ? fmt::format("FLIP {:.3g}, ", *found.flip) : "",
                       100 * found.differing_share);
}

}  // namespace pluck::output
