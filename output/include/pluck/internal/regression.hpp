// Judging new images against their references, one pair or a whole suite.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/output/change.hpp>
#include <pluck/output/compare.hpp>
#include <pluck/output/flip.hpp>

namespace pluck {

/// Two images match if they keep every threshold given or, with none, if no pixel differs.
struct Criteria {
    double tolerance = 0;
    std::optional<double> max_differing, max_rmse, max_relative_mse, min_psnr, max_flip;
    /// With it, `find_change` must find none.
    std::optional<double> false_alarm_rate;
    std::optional<DynamicRange> flip_range;
    /// Otherwise large images go without FLIP, unless a member above asks for it.
    bool always_flip = false;
};

struct Measures : ImageDifference {
    int width = 0, height = 0;
    std::optional<double> flip;
    DynamicRange flip_range = DynamicRange::low;
    std::optional<Change> change;
};

/// From the worst to the best.
enum class Verdict {
    unreadable,
    missing,  ///< A reference has no new image.
    resized,
    different,
    extra,  ///< A new image has no reference.
    within,
    identical,
};

std::string_view name(Verdict verdict);

/// Such as "red +2.1% in 16x64 pixels at 0,32".
std::string describe(const Change& change);

/// Why the verdict on a change may be wrong, and what to do about it. Usually empty.
std::string doubt(const Change& change);

struct Comparison {
    /// The path below both folders.
    std::string name;
    Verdict verdict = Verdict::unreadable;
    /// Why there are no measures.
    std::string problem;
    std::optional<Measures> measures;

    bool matches() const { return verdict >= Verdict::within; }
};

/// Such as "5 images: 1 missing, 2 different, 2 identical".
std::string tally(std::span<const Comparison> comparisons);

/// An image that is absent or unreadable is empty.
struct ImagePair {
    Image image, reference;
    /// High if both files hold radiance.
    DynamicRange range = DynamicRange::low;
    /// Why one is unreadable.
    std::string problem;
    /// What had to be assumed.
    std::vector<std::string> warnings;
};

/// Reads those of the two whose names are not empty.
ImagePair read_pair(const std::filesystem::path& image, const std::filesystem::path& reference);

Comparison judge(std::string name, const ImagePair& pair, const Criteria& criteria);

/// The images below two folders, paired by their relative paths.
class Suite {
public:
    /// Lists both folders, following links. One that does not exist is empty, and one that is
    /// inside the other is no part of it. Error maps go to `maps`, if that is given, and those
    /// there already are not listed. Throws InputError if a folder cannot be read.
    Suite(std::filesystem::path images, std::filesystem::path references,
          std::filesystem::path maps = {});

    /// In the order of their bytes.
    const std::vector<std::string>& names() const { return names_; }
    /// The count of files that are not named as images.
    std::size_t other_files() const { return other_files_; }

    std::filesystem::path image_file(const std::string& name) const { return images_ / name; }
    std::filesystem::path reference_file(const std::string& name) const {
        return references_ / name;
    }

    ImagePair read(const std::string& name) const;

    using Progress = std::function<void(const Comparison&, std::span<const std::string> warnings)>;

    /// Uses all threads, and holds one pair's pixels for each. `progress` is called in the order of
    /// `names`, and may throw to stop the work. `map_scale` is as for `difference_map`. A map that
    /// cannot be written is a warning.
    std::vector<Comparison> compare(const Criteria& criteria, const Progress& progress = {},
                                    double map_scale = 0) const;

private:
    std::filesystem::path images_, references_, maps_;
    std::vector<std::string> names_;
    std::size_t other_files_ = 0;
};

/// Whether the extension, in any letter case, is that of a format which `read_image` reads.
bool is_named_as_image(const std::filesystem::path& file);

/// Copies `image` over `reference`, all at once, making its folder if need be. Throws InputError,
/// and changes nothing, if the image is unreadable or has a NaN; and as `write_file`.
void accept_image(const std::filesystem::path& image, const std::filesystem::path& reference);

/// Accepts each new image that does not match, and deletes nothing. `outcome` is told of each, with
/// an empty string or the reason why its reference was left as it was.
void update_references(const Suite& suite, std::span<const Comparison> comparisons,
                       const std::function<void(const Comparison&, std::string_view)>& outcome);

}  // namespace pluck
