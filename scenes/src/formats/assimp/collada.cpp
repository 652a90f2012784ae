// COLLADA: its unit and up axis, and the claims that Assimp would take on trust.
#include <cstdint>
#include <functional>
#include <iterator>
#include <map>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "formats/assimp/assimp.hpp"
#include "formats/assimp/checked_xml.hpp"
#include "formats/assimp/collada_faces.hpp"
#include "formats/assimp/collada_names.hpp"
#include "formats/assimp/node_graph.hpp"
#include "formats/assimp/parts.hpp"
#include "formats/common/format_error.hpp"
#include "formats/common/scanner.hpp"

namespace pluck::scenes {
namespace {

class ColladaChecker {
public:
    explicit ColladaChecker(const CheckedXml& xml) : xml_(xml) {}

    void check(UnpackBudget& budget) {
        visit(xml_.root(), 0, 0);
        for (const pugi::xml_node accessor : accessors_) check_accessor(accessor);
        for (const auto& [parent, url] : instances_) {
            const auto target = nodes_by_id_.find(url);
            const auto named = nodes_by_name_.find(url);
            if (target != nodes_by_id_.end()) {
                graph_[parent].push_back(target->second);
            } else if (named != nodes_by_name_.end()) {
                graph_[parent].push_back(named->second);
            }
        }
        check_node_graph(graph_, budget);
    }

private:
    static std::string_view target_of(pugi::xml_attribute url) {
        const std::string_view text = url.value();
        return text.substr(text.starts_with('#'));
    }

    void visit(pugi::xml_node element, std::size_t node, std::size_t depth) {
        if (depth > max_node_depth) {
            xml_.fail(element, fmt::format("nested deeper than the limit of {}", max_node_depth));
        }
        const std::string_view name = element.name();
        if (element.attribute("count") &&
            xml_.whole_number(element, "count") > xml_.text().size()) {
            xml_.fail(element, "its count is more than the file has room for");
        }
        if (name == "node" || name == "visual_scene") {
            graph_[node].push_back(graph_.size());
            node = graph_.size();
            graph_.emplace_back();
            nodes_by_id_.emplace(element.attribute("id").value(), node);
            nodes_by_name_.emplace(element.attribute("name").value(), node);
        } else if (name == "instance_node") {
            instances_.emplace_back(node, target_of(element.attribute("url")));
        } else if (name == "accessor") {
            accessors_.push_back(element);
        } else if (name.ends_with("_array")) {
            arrays_[element.attribute("id").value()] = element;
        }
        for (const pugi::xml_node child : element.children()) visit(child, node, depth + 1);
    }

    void check_accessor(pugi::xml_node accessor) const {
        const auto array = arrays_.find(target_of(accessor.attribute("source")));
        if (array == arrays_.end()) return;
        const auto number = [&](const char* name, double fallback) {
            return accessor.attribute(name) ? double(xml_.whole_number(accessor, name)) : fallback;
        };
        const auto params = accessor.children("param");
        const double width = double(std::distance(params.begin(), params.end()));
        const double count = number("count", 0), stride = number("stride", 1);
        const double needed = number("offset", 0) + (count - 1) * stride + width;
        const double held = array->second.attribute("count").as_double();
        if (count > 0 && needed > held) {
            xml_.fail(accessor, fmt::format("needs {} values, but its array has {}", needed, held));
        }
    }

    const CheckedXml& xml_;
    NodeGraph graph_ = NodeGraph(1);
    std::map<std::string_view, std::size_t> nodes_by_id_, nodes_by_name_;
    std::vector<std::pair<std::size_t, std::string_view>> instances_;
    std::map<std::string_view, pugi::xml_node> arrays_;
    std::vector<pugi::xml_node> accessors_;
};

/// The document that the manifest names, or else the first.
std::string document_of_zae(ZipArchive& archive, const Source& source) {
    std::optional<std::string> document;
    if (auto manifest = archive.read("manifest.xml")) {
        const CheckedXml xml(std::move(*manifest), source.name + ": manifest.xml");
        const std::string_view name = xml.root().child_value();
        document = archive.read(name.substr(0, name.find('#')));
    }
    if (const auto name = archive.name_ending_in(".dae"); name && !document) {
        document = archive.read(*name);
    }
    if (!document) throw FormatError("is a ZIP archive without a COLLADA document");
    return std::move(*document);
}

/// Assimp gives a view of under one degree to a camera that lacks a name or a horizontal angle.
void complete_cameras(pugi::xml_node library) {
    for (pugi::xml_node camera : library.children("camera")) {
        pugi::xml_node lens = camera.first_element_by_path("optics/technique_common/perspective");
        if (!camera.attribute("name")) camera.append_attribute("name") = "camera";
        if (lens.child("xfov")) continue;
        if (!lens.child("yfov")) camera.remove_attribute("id");  // so that no node finds it
        if (!lens.child("aspect_ratio")) lens.append_child("aspect_ratio").text() = 1;
    }
}

/// As plain UTF-8, since Assimp knows no other encoding and stumbles over a space before a number.
std::string text_for_assimp(const CheckedXml& xml) {
    for (const char* unused : {"library_animations", "library_animation_clips"}) {
        xml.root().remove_child(unused);
    }
    complete_cameras(xml.root().child("library_cameras"));
    std::ostringstream text;
    xml.root().print(text, "", pugi::format_raw, pugi::encoding_utf8);
    return std::move(text).str();
}

Vec3d collada_up(const CheckedXml& xml) {
    const std::string_view axis = xml.root().child("asset").child_value("up_axis");
    if (is_keyword(axis, "x_up")) return {1, 0, 0};
    return is_keyword(axis, "z_up") ? Vec3d{0, 0, 1} : Vec3d{0, 1, 0};
}

}  // namespace

Scene read_collada(const Source& source, LoadContext& context) {
    UnpackBudget budget(source.bytes.size());
    std::optional<ZipArchive> archive;
    if (source.bytes.starts_with("PK")) archive.emplace(source.bytes, budget);
    const CheckedXml xml(archive ? document_of_zae(*archive, source) : std::string(source.bytes),
                         source.name);
    if (std::string_view(xml.root().name()) != "COLLADA")
        xml.fail(xml.root(), "expected <COLLADA>");
    ColladaChecker(xml).check(budget);
    for (const pugi::xml_node library : xml.root().children("library_geometries")) {
        for (const pugi::xml_node geometry : library.children()) {
            if (!prepare_collada_faces(xml, geometry.child("mesh"))) continue;
            context.warn(source.name + ": holes in polygons are filled; export it as triangles");
        }
    }

    const pugi::xml_node unit = xml.root().child("asset").child("unit");
    const double metres = unit.attribute("meter") ? xml.coordinate(unit, "meter") : 1;
    const ColladaNames names(xml.root());
    Scene scene = convert_scene(*import_with_assimp(text_for_assimp(xml), "dae"), metres,
                                archive ? &*archive : nullptr, std::cref(names), source, context);
    scene.up = collada_up(xml);
    return scene;
}

}  // namespace pluck::scenes
