#include "formats/common/load_context.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/internal/image_names.hpp>

#include "text/decode.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

namespace fs = std::filesystem;

/// The longest path that Linux opens.
constexpr std::size_t max_path = 4096;

/// Pipes and devices do not count: a name in a file must not make the reader wait for ever.
bool is_plain_file(const fs::path& file) {
    std::error_code ignored;
    return is_regular_file(file, ignored);
}

/// The same for names that differ in letter case, or in being UTF-8 or Latin-1.
std::string folded_name(std::string_view name) {
    std::string clean;
    text::decode(name, text::Encoding::utf8, true, clean);
    for (std::size_t i = 1; i < clean.size(); ++i) {  // from À to Þ
        const auto second = static_cast<unsigned char>(clean[i]);
        if (clean[i - 1] == '\xC3' && second <= 0x9E) clean[i] = static_cast<char>(second + 0x20);
    }
    return text::lower_case(clean);
}

/// Undoes the two ways in which programs protect a space: "old\ barn" and "old%20barn".
std::string without_escapes(std::string_view name) {
    std::string plain;
    while (!name.empty()) {
        const std::size_t escape = name.starts_with("\\ ") ? 2 : name.starts_with("%20") ? 3 : 0;
        plain += escape > 0 ? ' ' : name.front();
        name.remove_prefix(std::max<std::size_t>(escape, 1));
    }
    return plain;
}

std::vector<std::string> steps_of(std::string_view name) {
    std::vector<std::string> steps;
    while (!name.empty()) {
        const std::string_view step = name.substr(0, name.find_first_of("/\\"));
        if (!step.empty() && step != ".") steps.emplace_back(step);
        name.remove_prefix(std::min(step.size() + 1, name.size()));
    }
    return steps;
}

/// Of names that fold alike the least is kept, whatever order the system lists them in.
std::map<std::string, fs::path> list_folder(const fs::path& folder) {
    std::map<std::string, fs::path> entries;
    std::error_code error;
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end;
         !error && entry != end; entry.increment(error)) {
        const fs::path name = entry->path().filename();
        fs::path& kept = entries[folded_name(name.string())];
        if (kept.empty() || name < kept) kept = name;
    }
    return entries;
}

}  // namespace

void LoadContext::note_unit(std::string_view file, double metres) {
    if (static_cast<float>(metres) == 1) return;
    unit_notes.push_back(
        fmt::format("{}: lengths are given in metres, not in its unit of {:g} m", file, metres));
}

void LoadContext::warn(std::string line) {
    if (warnings_.size() > max_warnings || std::ranges::count(warnings_, line) > 0) return;
    warnings_.push_back(warnings_.size() < max_warnings ? std::move(line)
                                                        : "further warnings are left out");
}

std::optional<fs::path> LoadContext::descend(fs::path folder, std::span<const std::string> steps) {
    for (const std::string& step : steps) {
        std::error_code ignored;
        if (exists(folder / step, ignored)) {
            folder /= step;
            continue;
        }
        const auto [listing, is_new] = listings_.try_emplace(folder);
        if (is_new) listing->second = list_folder(folder);
        const auto entry = listing->second.find(folded_name(step));
        if (entry == listing->second.end()) return std::nullopt;
        folder /= entry->second;
    }
    return is_plain_file(folder) ? std::optional(folder) : std::nullopt;
}

std::optional<fs::path> LoadContext::find(const fs::path& folder, std::string_view name) {
    std::optional<fs::path> file = search(folder, name);
    const LayerName layered = split_layer_name(name);
    const bool has_layer = !file && !layered.layer.empty();
    if (has_layer) file = search(folder, layered.file.native());
    if (file) found_.insert(*file);
    if (file && has_layer) *file += ':' + layered.layer;
    return file;
}

std::optional<fs::path> LoadContext::search(const fs::path& folder, std::string_view name) {
    if (name.size() > max_path || name.find('\0') != std::string_view::npos) return std::nullopt;
    if (is_plain_file(folder / name)) return folder / name;
    if (auto file = descend(folder, steps_of(name))) return file;
    const std::vector<std::string> steps = steps_of(without_escapes(name));
    for (std::span rest(steps); !rest.empty(); rest = rest.subspan(1)) {
        if (auto file = descend(folder, rest)) return file;
    }
    if (steps.empty()) return std::nullopt;
    for (const char* usual : {"textures", "maps"}) {
        const std::string guess[] = {usual, steps.back()};
        if (auto file = descend(folder, guess)) return file;
    }
    return std::nullopt;
}

std::shared_ptr<const ByteImage> LoadContext::texture(const fs::path& folder, std::string_view name,
                                                      std::string_view place, TextureUse use) {
    const std::optional<fs::path> file = find(folder, name);
    if (!file) {
        if (missing_textures_.emplace(name).second) {
            warn(
                fmt::format("{}: cannot find the texture \"{}\"", place, name.substr(0, max_path)));
        }
        return nullptr;
    }
    const fs::path key = file->lexically_normal();
    const auto [entry, is_new] = textures_.try_emplace({key, use});
    if (!is_new) return entry->second;
    bool suits_either_use = true;
    try {
        TextureImage read = read_texture_image(*file, use);
        for (const std::string& line : read.warnings) warn(fmt::format("{}: {}", place, line));
        entry->second = std::make_shared<const ByteImage>(std::move(read.image));
        suits_either_use = read.suits_either_use;
    } catch (const InputError& error) {
        warn(fmt::format("{}: cannot use the texture {}", place, error.what()));
    }
    for (const TextureUse other : {TextureUse::color, TextureUse::raw}) {
        if (suits_either_use) textures_.emplace(std::pair(key, other), entry->second);
    }
    return entry->second;
}

std::shared_ptr<const ByteImage> LoadContext::texture(std::span<const std::byte> bytes,
                                                      std::string_view name, TextureUse use) {
    try {
        TextureImage read = decode_texture_image(bytes, name, use);
        for (std::string& line : read.warnings) warn(std::move(line));
        return std::make_shared<const ByteImage>(std::move(read.image));
    } catch (const InputError& error) {
        warn(error.what());
        return nullptr;
    }
}

}  // namespace pluck::scenes
