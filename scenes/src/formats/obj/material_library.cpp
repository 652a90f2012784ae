#include "formats/obj/material_library.hpp"

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "formats/common/scanner.hpp"
#include "text/file_bytes.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

std::string_view without_comment(std::string_view name) {
    return text::trimmed(name.substr(0, std::min(name.find(" #"), name.find("\t#"))));
}

/// The second try at a name. It cannot be the first, for 3ds Max writes "Material #25".
std::string loose_name(std::string_view name) {
    return text::lower_case(unquoted(without_comment(name)));
}

/// Parts "old barn.mtl roof.mtl" after each extension, or else at each space.
std::vector<std::string_view> library_names(std::string_view list) {
    const bool has_extensions = text::lower_case(list).find(".mtl") != std::string::npos;
    std::vector<std::string_view> names;
    for (auto start = list.begin(); !list.empty();) {
        const std::string word = text::lower_case(take_word(list));
        if (has_extensions && !word.ends_with(".mtl") && !word.ends_with(".mtl\"") && !list.empty())
            continue;
        names.push_back(unquoted(text::trimmed({start, list.begin()})));
        start = list.begin();
    }
    return names;
}

}  // namespace

bool MaterialLibrary::open_file(std::string_view name, const std::string& place) {
    const std::optional<std::filesystem::path> file = context_->find(model_->folder, name);
    if (!file) return false;
    if (!opened_.insert(file->lexically_normal()).second) return true;
    try {
        const text::FileBytes bytes(*file == "-" ? "./-" : *file);
        auto entries = read_mtl({bytes.name(), file->parent_path(), bytes.view()}, *context_);
        for (MtlEntry& entry : entries) entry.model_folder = model_->folder;
        entries_.splice(entries_.end(), entries);
    } catch (const InputError& error) {
        context_->warn(fmt::format("{}: cannot use the material library {}", place, error.what()));
        lacks_library_ = true;
    }
    return true;
}

void MaterialLibrary::open(std::string_view names, std::size_t line) {
    const std::string place = model_->place(line);
    if (!named_files_.emplace(names).second || open_file(names, place)) return;
    for (const std::string_view name : library_names(without_comment(names))) {
        if (open_file(name, place)) continue;
        context_->warn(fmt::format("{}: cannot find the material library \"{}\"", place, name));
        lacks_library_ = true;
    }
}

std::uint32_t MaterialLibrary::use(std::string_view name, std::size_t line) {
    if (const auto known = indices_.find(name); known != indices_.end()) return known->second;
    if (uses_.size() == max_materials)
        model_->fail(line, "there are more than the limit of 100,000 materials");
    uses_.push_back({std::string(name), model_->place(line)});
    return indices_.emplace(name, uses_.size()).first->second;
}

void MaterialLibrary::add_materials_to(Scene& scene) const {
    std::map<std::string_view, const MtlEntry*> exact;
    std::map<std::string, const MtlEntry*> loose;
    for (const MtlEntry& entry : entries_) {
        exact.emplace(entry.name, &entry);
        // "Material #25" must not stand in for "Material #26".
        loose.emplace(text::lower_case(entry.name), &entry);
    }
    const auto lookup = [](const auto& map, const auto& name) {
        const auto found = map.find(name);
        return found == map.end() ? nullptr : found->second;
    };
    std::map<std::string, const MtlEntry*> uncommented;
    for (const MtlEntry& entry : entries_) uncommented.emplace(loose_name(entry.name), &entry);

    RemappedImages remapped;
    for (const auto& [name, place] : uses_) {
        const MtlEntry* entry = lookup(exact, std::string_view(name));
        if (!entry) entry = lookup(loose, loose_name(name));
        if (!entry) entry = lookup(uncommented, text::lower_case(name));
        scene.materials.push_back(entry ? to_material(*entry, *context_, remapped)
                                        : scene.materials[0]);
        scene.materials.back().name = name;
        // Blender writes "(null)" or "None" for a face without a material.
        if (entry || lacks_library_ || name.empty() || name == "(null)" || name == "None") continue;
        context_->warn(
            fmt::format("{}: the material {} is not defined", place, text::excerpt(name)));
    }
}

}  // namespace pluck::scenes
