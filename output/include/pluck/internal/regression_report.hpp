// The results of image comparisons, for people and for CI systems. Files are written as by
// `write_file`.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include <pluck/internal/regression.hpp>

namespace pluck {

struct ReportOptions {
    /// What was compared, for the heading.
    std::string images, references;
    /// The most that the pictures may take. The worst get the largest shares, and one that does not
    /// fit its share is rounded or scaled down, which the page then says.
    std::size_t picture_bytes = 50'000'000;
    /// The error at the hot end of the maps when the page opens; 0 suits it to each.
    double map_scale = 0;
};

/// One HTML page that needs nothing else, worst first. `read` gives the pictures of a comparison,
/// and is called from several threads.
void write_report(const std::filesystem::path& file, std::span<const Comparison> comparisons,
                  const std::function<ImagePair(const Comparison&)>& read,
                  const ReportOptions& options);

/// A test case for each comparison. An unreadable image is an error, and the other faults failures.
void write_junit(const std::filesystem::path& file, std::span<const Comparison> comparisons);

}  // namespace pluck
