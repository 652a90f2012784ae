#include "commands/images/diff_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cctype>
#include <functional>
#include <span>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include <pluck/error.hpp>
#include <pluck/internal/image_names.hpp>
#include <pluck/internal/regression_report.hpp>
#include <pluck/output/image_file.hpp>

#include "commands/images/diff_results.hpp"
#include "commands/images/pictures.hpp"
#include "framework/console.hpp"
#include "framework/interrupt.hpp"

namespace pluck::cli {
namespace {

namespace fs = std::filesystem;

/// While it is in use, Ctrl-C takes effect only at `check`, by an exception that removes any draft.
class Interruption {
public:
    struct Requested {};

    void check() const {
        if (*flag_) throw Requested{};
    }

private:
    const std::atomic<bool>* flag_ = &defer_interrupts();
};

bool names_folder(const fs::path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

bool names_nothing(const fs::path& path) {
    std::error_code ignored;
    return fs::status(path, ignored).type() == fs::file_type::not_found;
}

void warn_of_doubts(const Comparison& comparison) {
    if (!comparison.measures || !comparison.measures->change) return;
    const std::string why = doubt(*comparison.measures->change);
    if (!why.empty()) warn(fmt::format("{}: {}", comparison.name, why));
}

void write_reports(const DiffArgs& args, std::span<const Comparison> comparisons,
                   const std::function<ImagePair(const Comparison&)>& read) {
    if (!args.junit.empty()) write_junit(args.junit, comparisons);
    if (args.report.empty()) return;
    const Interruption interruption;
    const auto read_unless_stopped = [&](const Comparison& comparison) {
        interruption.check();
        return read(comparison);
    };
    write_report(args.report, comparisons, read_unless_stopped,
                 {args.image, args.reference, static_cast<std::size_t>(args.report_megabytes * 1e6),
                  args.heat_scale});
    interruption.check();
}

void check_same_format(const DiffArgs& args) {
    const auto same_letter = [](unsigned char a, unsigned char b) {
        return std::tolower(a) == std::tolower(b);
    };
    if (!split_layer_name(args.image).layer.empty() ||
        !split_layer_name(args.reference).layer.empty() ||
        !std::ranges::equal(args.image.extension().native(), args.reference.extension().native(),
                            same_letter)) {
        throw InputError("--update copies the whole of A to B, so they need the same extension");
    }
}

ExitStatus diff_files(const DiffArgs& args) {
    check_destinations({args.heat_map, args.report, args.junit}, {args.image, args.reference});
    if (args.update) check_same_format(args);
    const bool is_new = args.update && names_nothing(args.reference);
    ImagePair pair = read_pair(args.image, is_new ? fs::path() : args.reference);
    for (const std::string& warning : pair.warnings) warn(warning);
    const Comparison comparison = judge(args.image, pair, args.criteria);
    const bool has_image = !pair.image.empty();
    warn_of_doubts(comparison);
    if (comparison.measures && !args.heat_map.empty()) {
        write_image(args.heat_map, difference_map(pair.image, pair.reference, args.heat_scale));
    }
    write_reports(args, {&comparison, 1}, [&](const Comparison&) { return std::move(pair); });

    if (!comparison.measures && (!args.update || !has_image)) {
        if (comparison.verdict == Verdict::unreadable) throw InputError(comparison.problem);
        throw InputError(fmt::format("{} and {}: {}", args.image.string(), args.reference.string(),
                                     comparison.problem));
    }
    const bool updates = args.update && !comparison.matches();
    if (updates) accept_image(args.image, args.reference);
    print_pair(comparison, args.json, updates);
    if (updates) note("Updated " + args.reference.string());
    return updates || comparison.matches() ? ExitStatus::success : ExitStatus::different;
}

void check_folder_arguments(const DiffArgs& args) {
    for (const fs::path& side : {args.image, args.reference}) {
        if (names_folder(side)) continue;
        if (!names_nothing(side)) {
            throw InputError(side.string() + " is not a folder: give two folders or two images");
        }
        if (side == args.image) throw InputError(side.string() + ": no such folder");
        if (!args.update) throw InputError(side.string() + ": no such folder; --update makes it");
    }
    if (is_named_as_image(args.heat_map)) {
        throw InputError(args.heat_map.string() +
                         " is named as an image; with folders, -o takes a folder");
    }
    if (!args.heat_map.empty() && !names_folder(args.heat_map) && !names_nothing(args.heat_map)) {
        throw InputError(args.heat_map.string() + " is not a folder, as -o must be for folders");
    }
    // Made first, since the reports may go there too.
    std::error_code error;
    if (!args.heat_map.empty()) fs::create_directories(args.heat_map, error);
    if (error) {
        throw InputError(
            fmt::format("cannot write {}: {}", args.heat_map.string(), error.message()));
    }
    check_destinations({args.report, args.junit}, {});
    if (std::error_code absent; fs::equivalent(args.image, args.reference, absent)) {
        warn("the folder is compared with itself");
    }
}

/// Returns the names whose references were replaced.
std::vector<std::string> accept_all(const Suite& suite, std::span<const Comparison> comparisons,
                                    const Interruption& interruption) {
    std::vector<std::string> updated;
    update_references(suite, comparisons, [&](const Comparison& each, std::string_view refusal) {
        if (refusal.empty()) {
            updated.push_back(each.name);
        } else {
            warn(fmt::format("not updated: {}", refusal));
        }
        interruption.check();
    });
    note(fmt::format("References updated: {}", updated.size()));
    if (const auto kept = std::ranges::count(comparisons, Verdict::missing, &Comparison::verdict)) {
        warn(fmt::format("references with no new image are kept, for you to delete: {}", kept));
    }
    return updated;
}

ExitStatus diff_folders(const DiffArgs& args) {
    check_folder_arguments(args);
    const Suite suite(args.image, args.reference, args.heat_map);
    if (suite.names().empty()) {
        throw InputError(fmt::format("there are no images in {} or {}", args.image.string(),
                                     args.reference.string()));
    }
    const Interruption interruption;
    const bool with_change = args.criteria.false_alarm_rate.has_value();
    if (!args.json) print_table_heading(with_change);
    const auto progress = [&](const Comparison& each, std::span<const std::string> warnings) {
        for (const std::string& warning : warnings) warn(warning);
        warn_of_doubts(each);
        if (!args.json) print_table_row(each, with_change);
        flush_results();
        interruption.check();
    };
    const auto comparisons = suite.compare(args.criteria, progress, args.heat_scale);
    note(tally(comparisons));
    if (suite.other_files() > 0) {
        note(fmt::format("Files left out, as not named as images: {}", suite.other_files()));
    }
    // Before the update, so that the report shows what was accepted.
    write_reports(args, comparisons, [&](const Comparison& each) { return suite.read(each.name); });
    interruption.check();
    std::vector<std::string> updated;
    if (args.update) updated = accept_all(suite, comparisons, interruption);
    if (args.json) print_suite_json(comparisons, updated);
    const auto settled =
        std::ranges::count_if(comparisons, &Comparison::matches) + std::ssize(updated);
    return settled == std::ssize(comparisons) ? ExitStatus::success : ExitStatus::different;
}

}  // namespace

ExitStatus run_diff(DiffArgs args) try {
    Criteria& criteria = args.criteria;
    criteria.always_flip = args.json || !args.report.empty();
    if (args.ignore_noise && !criteria.false_alarm_rate) {
        criteria.false_alarm_rate = default_false_alarm_rate;
    }
    for (const fs::path& file : {args.report, args.junit}) {
        if (!is_named_as_image(file)) continue;
        throw InputError(file.string() +
                         " is named as an image; --report writes HTML, and --junit XML");
    }
    const bool has_folder = names_folder(args.image) || names_folder(args.reference);
    return has_folder ? diff_folders(args) : diff_files(args);
} catch (const Interruption::Requested&) {
    return ExitStatus::interrupted;
}

}  // namespace pluck::cli
