// 3MF. Assimp 5.2 reads only an archive's first model file, where slicers keep no triangles, and
// checks no number or index. So it is given one model of checked objects, without their properties.
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formats/assimp/assimp.hpp"
#include "formats/assimp/node_graph.hpp"
#include "formats/assimp/parts.hpp"
#include "formats/assimp/three_mf_properties.hpp"
#include "formats/common/format_error.hpp"
#include "formats/common/scanner.hpp"

namespace pluck::scenes {
namespace {

struct ThreeMfObject {
    const ThreeMfModel* model;
    pugi::xml_node element;
};

/// Writes the build and the objects that it leads to, numbered from 1.
class ThreeMfJoiner {
public:
    explicit ThreeMfJoiner(ThreeMfPackage& package) : package_(package) {
        const ThreeMfModel& root = package.root_model();
        objects_.push_back({&root, root.root().child("build")});
        write("<model><build>");
        write_references(0, objects_[0].element, "item");
        write("</build><resources>");
        for (std::size_t i = 1; i < objects_.size(); ++i) write_object(i);
        write("</resources></model>");
    }

    /// That of the object or else of the nearest one that it is a component of.
    std::string name_of(const aiNode& node) const {
        for (const aiNode* at = &node; at->mParent; at = at->mParent) {
            const std::string_view name = object_of(*at).attribute("name").value();
            if (!name.empty()) return std::string(name);
        }
        return fmt::format("object{}", object_of(node).attribute("id").value());
    }

    std::string text;
    NodeGraph graph = NodeGraph(1);
    /// In the order in which Assimp numbers them.
    std::vector<ThreeMfObject> meshes;

private:
    /// Assimp calls a node "Object_" and its number.
    pugi::xml_node object_of(const aiNode& node) const {
        const std::string name = node.mName.C_Str();
        const std::size_t number = std::strtoull(&name[name.rfind('_') + 1], nullptr, 10);
        return number < objects_.size() ? objects_[number].element : pugi::xml_node();
    }

    template <class... T>
    void write(fmt::format_string<T...> format, T&&... values) {
        fmt::format_to(std::back_inserter(text), format, std::forward<T>(values)...);
    }

    void write_object(std::size_t number) {
        const ThreeMfObject object = objects_[number];
        write(R"(<object id="{}">)", number);
        const pugi::xml_node mesh = object.element.child("mesh");
        if (mesh.child("triangles").child("triangle")) {
            meshes.push_back(object);
            write_mesh(*object.model, mesh);
        }
        write("<components>");
        write_references(number, object.element.child("components"), "component");
        write("</components></object>");
    }

    void write_mesh(const ThreeMfModel& model, pugi::xml_node mesh) {
        std::size_t count = 0;
        write("<mesh><vertices>");
        for (const pugi::xml_node vertex : mesh.child("vertices").children("vertex")) {
            const auto at = [&](const char* axis) { return float(model.coordinate(vertex, axis)); };
            write(R"(<vertex x="{}" y="{}" z="{}"/>)", at("x"), at("y"), at("z"));
            ++count;
        }
        write("</vertices><triangles>");
        for (const pugi::xml_node triangle : mesh.child("triangles").children("triangle")) {
            const auto at = [&](const char* corner) {
                const std::uint64_t index = model.whole_number(triangle, corner);
                if (index < count) return index;
                model.fail(triangle,
                           fmt::format("vertex {} does not exist: there are {}, counted from 0",
                                       index, count));
            };
            write(R"(<triangle v1="{}" v2="{}" v3="{}"/>)", at("v1"), at("v2"), at("v3"));
        }
        write("</triangles></mesh>");
    }

    void write_references(std::size_t parent, pugi::xml_node list, const char* tag) {
        const ThreeMfModel& model = *objects_[parent].model;
        for (const pugi::xml_node reference : list.children(tag)) {
            const ThreeMfObject object = target_of(model, reference);
            // Slicers store so the volumes that only change their settings.
            if (std::string_view(object.element.attribute("type").value()) == "other") continue;
            const auto [entry, is_new] = numbers_.try_emplace(object.element, objects_.size());
            if (is_new) {
                objects_.push_back(object);
                graph.emplace_back();
            }
            graph[parent].push_back(entry->second);
            write(R"(<{} objectid="{}" transform="{}"/>)", tag, entry->second,
                  fmt::join(transform_of(model, reference), " "));
        }
    }

    ThreeMfObject target_of(const ThreeMfModel& model, pugi::xml_node reference) {
        const ThreeMfModel* home = &model;
        for (const pugi::xml_attribute attribute : reference.attributes()) {
            if (local_name(attribute.name()) == "path") home = &package_.model(attribute.value());
        }
        const pugi::xml_node object = home->find_resource(reference.attribute("objectid").value());
        if (std::string_view(object.name()) != "object") {
            model.fail(reference, "its objectid is not that of an object");
        }
        return {home, object};
    }

    static std::array<float, 12> transform_of(const ThreeMfModel& model, pugi::xml_node reference) {
        std::string_view rest =
            reference.attribute("transform").as_string("1 0 0 0 1 0 0 0 1 0 0 0");
        std::array<float, 12> numbers{};
        for (float& number : numbers) {
            const std::optional<double> value = parse_real(take_word(rest));
            if (!value || !is_coordinate(*value)) {
                model.fail(reference, "its transform must be 12 finite numbers");
            }
            // Assimp throws on a number too small for a normal float.
            if (std::isnormal(float(*value))) number = float(*value);
        }
        return numbers;
    }

    ThreeMfPackage& package_;
    std::vector<ThreeMfObject> objects_;
    std::map<pugi::xml_node, std::size_t> numbers_;
};

std::string package_of(std::string_view model) {
    const std::pair<const char*, std::string_view> entries[] = {
        {"_rels/.rels",
         R"(<Relationships><Relationship Id="model" Target="/3D/3dmodel.model" )"
         R"(Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>)"},
        {"3D/3dmodel.model", model}};
    return zip_of(entries);
}

}  // namespace

Scene read_3mf(const Source& source, LoadContext& context) {
    UnpackBudget budget(source.bytes.size());
    ThreeMfPackage package(source, budget);
    ThreeMfJoiner joined(package);
    check_node_graph(joined.graph, budget);
    if (joined.meshes.empty()) throw FormatError("its build has no triangles");
    const std::string archive = package_of(std::exchange(joined.text, {}));
    const auto imported = import_with_assimp(archive, "3mf");

    Scene scene;
    scene.up = {0, 0, 1};
    ThreeMfProperties properties(package, source, context, scene.materials);
    const auto read_part = [&](std::span<const unsigned> meshes) {
        RawPart part = join_meshes(*imported, meshes, nullptr);
        const auto [model, object] = joined.meshes.at(meshes[0]);
        if (!context.geometry_only) properties.apply(*model, object, part);
        return part;
    };
    const auto name_of = [&](const aiNode& node) { return joined.name_of(node); };
    place_nodes(*imported, package.root_model().metres(), read_part, name_of, source, context,
                scene);
    return scene;
}

}  // namespace pluck::scenes
