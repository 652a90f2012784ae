// The report: a list item for each comparison, with its pictures inside, between the page's files.
#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <vector>

#include <pluck/internal/file.hpp>
#include <pluck/internal/regression_report.hpp>

#include "color/srgb_bytes.hpp"
#include "report/packing.hpp"
#include "report/page.hpp"
#include "report/wording.hpp"

namespace pluck::output {
namespace {

std::vector<const Comparison*> worst_first(std::span<const Comparison> comparisons) {
    std::vector<const Comparison*> order;
    order.reserve(comparisons.size());
    for (const Comparison& each : comparisons) order.push_back(&each);
    std::ranges::sort(order, {}, [](const Comparison* each) {
        const Measures found = each->measures.value_or(Measures{});
        return std::tuple(each->verdict, std::isfinite(found.max_error),
                          found.change ? -found.change->score : 0, -found.flip.value_or(0),
                          -found.relative_mse, each);
    });
    return order;
}

std::string list_item(const Comparison& comparison, const ImagePair& pair, std::size_t most_bytes) {
    std::string attributes, measures;
    if (comparison.measures) {
        const Measures& found = *comparison.measures;
        if (found.max_error > 0) {
            attributes +=
                fmt::format(R"( data-worst="{},{}")", found.max_error_x, found.max_error_y);
        }
        if (const auto& change = found.change; change && change->found()) {
            attributes += fmt::format(R"( data-change="{},{},{},{}")", change->x, change->y,
                                      change->width, change->height);
        }
        for (const auto& [label, value] : listed(found)) {
            measures += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", label, value);
        }
    }
    return fmt::format(
        "<li class=\"{0} {1}\"{2}><span class=\"name\">{3}</span> "
        "<span class=\"verdict\">{0}</span> <span class=\"headline\">{4}</span><dl>{5}</dl>\n"
        "{6}</li>\n",
        name(comparison.verdict), comparison.matches() ? "passed" : "failed", attributes,
        markup_text(comparison.name), markup_text(headline(comparison)), measures,
        packed_pictures(pair, most_bytes));
}

/// Each gets a share of the bytes, the n-th worst 1/n more. What it leaves goes to those after it.
void append_items(FileSink& sink, std::span<const Comparison* const> order,
                  const std::function<ImagePair(const Comparison&)>& read, std::size_t bytes_left) {
    constexpr std::size_t batch_size = 4;  // fixed, so that shares do not depend on the threads
    constexpr double most_for_identical = 16'000;
    const auto weight = [&](std::size_t rank) {
        const double even = 2.0 / static_cast<double>(order.size());
        const bool is_identical = order[rank]->verdict == Verdict::identical;
        return even + (is_identical ? 0 : 1.0 / static_cast<double>(rank + 1));
    };
    double weight_left = 0;
    for (std::size_t rank = 0; rank < order.size(); ++rank) weight_left += weight(rank);

    for (std::size_t first = 0; first < order.size(); first += batch_size) {
        const std::size_t count = std::min(batch_size, order.size() - first);
        std::array<std::string, batch_size> items;
        tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
            const Comparison& comparison = *order[first + i];
            double share = static_cast<double>(bytes_left) * weight(first + i) / weight_left;
            if (comparison.verdict == Verdict::identical && order.size() > 1) {
                share = std::min(share, most_for_identical);
            }
            items[i] = list_item(comparison, read(comparison), static_cast<std::size_t>(share));
        });
        for (std::size_t i = 0; i < count; ++i) {
            sink.append(items[i]);
            bytes_left -= std::min(bytes_left, items[i].size());
            weight_left -= weight(first + i);
        }
    }
}

/// Six hexadecimal digits for each of 256 colours.
std::string heat_palette() {
    const SrgbEncoder& encode = SrgbEncoder::get();
    std::string digits;
    for (int i = 0; i < 256; ++i) {
        const Rgb color = heat_color(static_cast<float>(i) / 255);
        digits +=
            fmt::format("{:02x}{:02x}{:02x}", encode(color.r), encode(color.g), encode(color.b));
    }
    return digits;
}

}  // namespace
}  // namespace pluck::output

namespace pluck {

void write_report(const std::filesystem::path& file, std::span<const Comparison> comparisons,
                  const std::function<ImagePair(const Comparison&)>& read,
                  const ReportOptions& options) {
    namespace page = output::page;
    write_file(file, [&](FileSink& sink) {
        sink.append(fmt::format(fmt::runtime(page::head_html), fmt::arg("style", page::style_css),
                                fmt::arg("tally", tally(comparisons)),
                                fmt::arg("images", output::markup_text(options.images)),
                                fmt::arg("references", output::markup_text(options.references)),
                                fmt::arg("map_scale", options.map_scale),
                                fmt::arg("palette", output::heat_palette())));
        output::append_items(sink, output::worst_first(comparisons), read, options.picture_bytes);
        sink.append(fmt::format(
            fmt::runtime(page::tail_html), fmt::arg("pictures_js", page::pictures_js),
            fmt::arg("viewer_js", page::viewer_js), fmt::arg("list_js", page::list_js)));
    });
}

}  // namespace pluck
