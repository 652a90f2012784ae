#include "formats/assimp/collada_names.hpp"

#include <string_view>

namespace pluck::scenes {
namespace {

std::string_view collada_name(pugi::xml_node node) {
    for (const char* key : {"name", "id", "sid"}) {
        const std::string_view value = node.attribute(key).value();
        if (!value.empty()) return value;
    }
    return {};
}

}  // namespace

std::string ColladaNames::operator()(const aiNode& node) const {
    for (const aiNode* at = &node; at; at = at->mParent) {
        const pugi::xml_node element = element_of(*at);
        const aiNode* parent = at->mParent;
        const bool is_one_of_copies =
            std::string_view(element.parent().name()) == "library_nodes" && parent &&
            parent->mNumChildren == 1 && parent->mNumMeshes == 0 &&
            !collada_name(element_of(*parent)).empty();
        if (!is_one_of_copies && !collada_name(element).empty())
            return std::string(collada_name(element));
    }
    return {};
}

void ColladaNames::visit(pugi::xml_node element) {
    if (std::string_view(element.name()) == "node") {
        // Assimp takes the id, or else the sid. No id in a valid file has a "$".
        if (!element.attribute("id") && !element.attribute("sid") && element.attribute("name"))
            element.append_attribute("sid") = ("$node" + std::to_string(nodes_.size())).c_str();
        const std::string_view id = element.attribute("id").value();
        nodes_.emplace(id.empty() ? element.attribute("sid").value() : id, element);
    }
    for (const pugi::xml_node child : element.children()) visit(child);
}

pugi::xml_node ColladaNames::element_of(const aiNode& node) const {
    const auto found = nodes_.find(std::string_view(node.mName.C_Str()));
    return found == nodes_.end() ? pugi::xml_node() : found->second;
}

}  // namespace pluck::scenes
