#include <fmt/format.h>

#include <algorithm>

#include <pluck/internal/file.hpp>
#include <pluck/internal/regression_report.hpp>

#include "report/wording.hpp"

namespace pluck {
namespace {

std::string junit_case(const Comparison& comparison) {
    const std::string opening = fmt::format(R"(    <testcase classname="pluck.diff" name="{}")",
                                            output::markup_text(comparison.name));
    if (comparison.matches()) return opening + "/>\n";
    std::string details;
    if (comparison.measures) {
        for (const auto& [label, value] : output::listed(*comparison.measures)) {
            details += fmt::format("{}: {}\n", label, value);
        }
    }
    return fmt::format("{0}>\n      <{1} type=\"{2}\" message=\"{3}\">{4}</{1}>\n    </testcase>\n",
                       opening, comparison.verdict == Verdict::unreadable ? "error" : "failure",
                       name(comparison.verdict), output::markup_text(output::headline(comparison)),
                       details);
}

}  // namespace

void write_junit(const std::filesystem::path& file, std::span<const Comparison> comparisons) {
    const auto errors = std::ranges::count(comparisons, Verdict::unreadable, &Comparison::verdict);
    const auto passes = std::ranges::count_if(comparisons, &Comparison::matches);
    const std::string counts =
        fmt::format(R"(name="pluck diff" tests="{}" failures="{}" errors="{}")", comparisons.size(),
                    std::ssize(comparisons) - passes - errors, errors);
    write_file(file, [&](FileSink& sink) {
        sink.append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        sink.append(fmt::format("<testsuites {0}>\n  <testsuite {0} skipped=\"0\">\n", counts));
        for (const Comparison& comparison : comparisons) sink.append(junit_case(comparison));
        sink.append("  </testsuite>\n</testsuites>\n");
    });
}

}  // namespace pluck
