#include "regression/folders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <system_error>

#include <pluck/error.hpp>
#include <pluck/internal/regression.hpp>

#include "formats/bytes.hpp"

namespace pluck {

bool is_named_as_image(const std::filesystem::path& file) {
    constexpr std::array<std::string_view, 17> extensions{
        ".png", ".jpg", ".jpeg", ".webp", ".exr", ".pfm", ".hdr", ".bmp", ".tga",
        ".gif", ".pnm", ".ppm",  ".pgm",  ".pbm", ".pam", ".psd", ".pic"};
    // macOS keeps the attributes of NAME in ._NAME on other systems' disks.
    return !file.filename().native().starts_with("._") &&
           std::ranges::count(extensions, output::lower_case(file.extension())) > 0;
}

namespace output {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const fs::path& folder) {
    std::error_code absent;
    return fs::canonical(folder, absent);
}

bool encloses(const fs::path& outer, const fs::path& inner) {
    return !outer.empty() && std::ranges::mismatch(outer, inner).in1 == outer.end();
}

struct FolderScan {
    fs::path other, maps;
    Listing& listing;
    /// The real paths of the folders that are open.
    std::vector<fs::path> trail;

    std::error_code scan(const fs::path& folder, const std::string& prefix) {
        trail.push_back(folder);
        std::error_code error;
        for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
             entry.increment(error)) {
            add(*entry, prefix + entry->path().filename().native());
        }
        trail.pop_back();
        return error;
    }

    void add(const fs::directory_entry& entry, const std::string& name) {
        if (std::error_code dangling; entry.is_directory(dangling)) {
            const fs::path folder = resolved(entry.path());
            const auto is_below = [&](const fs::path& open) { return encloses(folder, open); };
            if (!folder.empty() && folder == other) return;
            if (std::ranges::any_of(trail, is_below)) return;
            if (scan(folder, name + '/')) listing.names.push_back(name);
        } else if (!is_named_as_image(entry.path())) {
            ++listing.other_files;
        } else if (!name.ends_with(error_map_suffix) || !encloses(maps, entry.path())) {
            listing.names.push_back(name);
        }
    }
};

}  // namespace

void list_images(const fs::path& root, const fs::path& other, const fs::path& maps,
                 Listing& listing) {
    std::error_code error;
    const fs::path folder = fs::canonical(root, error);
    if (error == std::errc::no_such_file_or_directory) return;
    if (!error) error = FolderScan{resolved(other), resolved(maps), listing}.scan(folder, "");
    if (error) throw InputError(fmt::format("{}: {}", root.string(), error.message()));
}

void make_folder_for(const fs::path& file) {
    std::error_code error;
    if (file.has_parent_path()) fs::create_directories(file.parent_path(), error);
    if (error) throw InputError(fmt::format("cannot write {}: {}", file.string(), error.message()));
}

}  // namespace output
}  // namespace pluck
