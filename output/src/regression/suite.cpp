// Comparing two folders.
#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <system_error>
#include <utility>

#include <pluck/error.hpp>
#include <pluck/internal/regression.hpp>
#include <pluck/output/image_file.hpp>

#include "regression/folders.hpp"

namespace pluck {
namespace {

namespace fs = std::filesystem;

/// `file`, or nothing if it is absent or is not to be opened, as a pipe that would block is not.
fs::path file_to_read(const fs::path& file, std::string& problem) {
    std::error_code error;
    if (fs::symlink_status(file, error).type() == fs::file_type::not_found) return {};
    const fs::file_status status = fs::status(file, error);
    if (fs::is_regular_file(status)) return file;
    if (fs::is_directory(status)) const fs::directory_iterator trial(file, error);
    if (problem.empty() || error) {
        problem = fmt::format("{}: {}", file.string(), error ? error.message() : "is not a file");
    }
    return {};
}

struct Judged {
    Comparison comparison;
    std::vector<std::string> warnings;
};

}  // namespace

Suite::Suite(fs::path images, fs::path references, fs::path maps)
    : images_(std::move(images)), references_(std::move(references)), maps_(std::move(maps)) {
    output::Listing listing;
    output::list_images(images_, references_, maps_, listing);
    output::list_images(references_, images_, maps_, listing);
    other_files_ = listing.other_files;
    names_ = std::move(listing.names);
    std::ranges::sort(names_);
    names_.erase(std::ranges::unique(names_).begin(), names_.end());
}

ImagePair Suite::read(const std::string& name) const {
    std::string problem;
    const fs::path image = file_to_read(image_file(name), problem);
    ImagePair pair = read_pair(image, file_to_read(reference_file(name), problem));
    if (!problem.empty()) pair.problem = problem;
    return pair;
}

std::vector<Comparison> Suite::compare(const Criteria& criteria, const Progress& progress,
                                       double map_scale) const {
    const auto compare_one = [&](std::size_t index) {
        const std::string& name = names_[index];
        ImagePair pair = read(name);
        Judged judged{judge(name, pair, criteria), std::move(pair.warnings)};
        if (!maps_.empty() && judged.comparison.verdict == Verdict::different) {
            const fs::path file = maps_ / (name + std::string(output::error_map_suffix));
            try {
                output::make_folder_for(file);
                write_image(file, difference_map(pair.image, pair.reference, map_scale));
            } catch (const InputError& error) {
                judged.warnings.emplace_back(error.what());
            }
        }
        return judged;
    };
    // A thread that waits within one pair must not take up another.
    const auto compare_alone = [&](std::size_t index) {
        return tbb::this_task_arena::isolate([&] { return compare_one(index); });
    };

    std::vector<Comparison> comparisons;
    comparisons.reserve(names_.size());
    std::size_t next = 0;
    const auto number = [&](tbb::flow_control& flow) {
        if (next == names_.size()) flow.stop();
        return next++;
    };
    const auto collect = [&](Judged judged) {
        if (progress) progress(judged.comparison, judged.warnings);
        comparisons.push_back(std::move(judged.comparison));
    };
    constexpr int results_per_thread = 4;
    constexpr auto in_order = tbb::filter_mode::serial_in_order;
    tbb::parallel_pipeline(
        results_per_thread * tbb::this_task_arena::max_concurrency(),
        tbb::make_filter<void, std::size_t>(in_order, number) &
            tbb::make_filter<std::size_t, Judged>(tbb::filter_mode::parallel, compare_alone) &
            tbb::make_filter<Judged, void>(in_order, collect));
    return comparisons;
}

}  // namespace pluck
