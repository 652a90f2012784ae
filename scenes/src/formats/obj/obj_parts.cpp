#include "formats/obj/obj_parts.hpp"

#include <utility>

#include "formats/common/scanner.hpp"
#include "scene/part_list.hpp"

namespace pluck::scenes {
namespace {

/// The words up to a comment. Only a "#" by itself starts one, since "Box #2" is a common name.
std::string obj_name(std::string_view line) {
    std::string name;
    for (auto word = take_word(line); !word.empty() && word != "#"; word = take_word(line)) {
        if (!name.empty()) name += ' ';
        name += word;
    }
    return name;
}

/// Blender can write each material of an object as a group, OBJECT_MATERIAL or
/// OBJECT_MESH_MATERIAL. Those are patches of one surface.
bool is_material_group(std::string_view group, std::string_view object, std::string_view material) {
    return !object.empty() && !material.empty() && group.size() > object.size() + material.size() &&
           group.starts_with(object) && group[object.size()] == '_' && group.ends_with(material) &&
           group[group.size() - material.size() - 1] == '_';
}

}  // namespace

void ObjParts::start_object(std::string_view line) {
    name_parts_of_object();
    object_ = obj_name(line);
    group_.clear();
}

void ObjParts::set_group(std::string_view line) {
    group_ = obj_name(line);
}

void ObjParts::set_material(std::string_view line) {
    material_ = obj_name(line);
}

void ObjParts::reach(std::size_t count) {
    extend_runs_to(listed_, count, [&] { return current_part(); });
}

void ObjParts::add_to(Scene& scene) && {
    name_parts_of_object();
    scene.part_names = std::move(listed_.part_names);
    scene.part_runs = std::move(listed_.part_runs);
}

std::uint32_t ObjParts::current_part() {
    const std::string_view group =
        is_material_group(group_, object_, material_) ? std::string_view() : group_;
    const auto found = parts_.find(group);
    if (found != parts_.end()) return found->second;
    return parts_.emplace(group, add_part(listed_, group)).first->second;
}

void ObjParts::name_parts_of_object() {
    for (const auto& [group, part] : parts_) {
        if (object_.empty()) break;
        std::string name = clean_part_name(object_);
        if (parts_.size() > 1 && !group.empty()) name.append("/").append(group);
        listed_.part_names[part] = clean_part_name(name);
    }
    parts_.clear();
}

}  // namespace pluck::scenes
