// The folders of a suite: finding the images below them, and making new ones.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace pluck::output {

/// Follows an image's whole name in that of its error map.
inline constexpr std::string_view error_map_suffix = ".diff.png";

struct Listing {
    /// Relative paths, in any order. A subfolder that cannot be read is among them.
    std::vector<std::string> names;
    std::size_t other_files = 0;
};

/// Adds what is below `root` to `listing`, but for the folder `other` and the error maps below
/// `maps`. Follows links, except those that lead back up. Throws InputError if `root` is there and
/// cannot be read.
void list_images(const std::filesystem::path& root, const std::filesystem::path& other,
                 const std::filesystem::path& maps, Listing& listing);

/// Makes the folders on the way to `file`. Throws InputError if it cannot.
void make_folder_for(const std::filesystem::path& file);

}  // namespace pluck::output
