#include "formats/mitsuba/xml/inputs.hpp"

#include <system_error>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "text/decode.hpp"
#include "text/file_bytes.hpp"
#include "text/words.hpp"

namespace pluck::mitsuba {

namespace fs = std::filesystem;

Inputs::Inputs(const scenes::Source& source, scenes::LoadContext& load_context)
    : context(load_context), folders_{source.folder}, own_bytes_(source.bytes.size()) {}

void Inputs::add_folder(const Place& place, std::string_view name) {
    constexpr std::size_t max_folders = 100;
    if (folders_.size() > max_folders) place.fail("there are more than the limit of 100 <path>s");
    folders_.insert(folders_.begin(), place.file->folder / name);
}

std::optional<fs::path> Inputs::find(const Place& place, std::string_view name) {
    std::vector<fs::path> folders = folders_;
    folders.push_back(place.file->folder);
    // The name as it is written, in any folder, comes before a guess at what it meant.
    for (const bool guess : {false, true}) {
        for (const fs::path& folder : folders) {
            if (std::error_code ignored; !guess && !exists(folder / name, ignored)) continue;
            if (auto file = context.find(folder, name)) return file;
        }
    }
    return std::nullopt;
}

fs::path Inputs::require(const Place& place, std::string_view name) {
    if (const auto file = find(place, name)) return *file;
    place.fail("cannot find " + text::excerpt(name));
}

std::string Inputs::read_text(const Place& place, const fs::path& file) {
    std::string clean;
    try {
        const text::FileBytes bytes(file);
        clean = text::Text(bytes.view()).view();
    } catch (const InputError& error) {
        place.fail(error.what());
    }
    constexpr std::size_t cost_of_opening = 1024;
    if (std::error_code ignored; texts_.insert(canonical(file, ignored)).second) {
        own_bytes_ += clean.size();
    } else {
        expand(place, clean.size() + cost_of_opening);
    }
    return clean;
}

void Inputs::expand(const Place& place, std::size_t bytes) {
    constexpr std::size_t free_bytes = 16 << 20, max_growth = 64;
    expanded_bytes_ += bytes;
    if (expanded_bytes_ <= free_bytes + max_growth * own_bytes_) return;
    place.fail(
        "includes and parameters swell the scene beyond the limit: 64 times its size, "
        "plus 16 MiB");
}

void Inputs::warn(const Place& place, const std::string& problem) {
    if (problems_.insert(problem).second) context.warn(place.text() + ": " + problem);
}

void Inputs::warn_of_whole(const Plugin& plugin, std::string_view fate) {
    warn(plugin.place, fmt::format("{} {}", plugin.description(), fate));
    for (const Property& property : plugin.properties) property.is_used = true;
}

void Inputs::warn_of_unused(const Plugin& plugin) {
    for (const Property& property : plugin.properties) {
        if (property.is_used) continue;
        const auto* nested = property.get_if<const Plugin*>();
        const std::string subject = nested && property.name.empty()
                                        ? (*nested)->description()
                                        : text::excerpt(property.written_name);
        warn(property.place, fmt::format("{} is ignored in {}", subject, plugin.description()));
    }
}

}  // namespace pluck::mitsuba
