#include "formats/mitsuba/xml/document.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <system_error>
#include <utility>

#include <fmt/format.h>

#include "formats/mitsuba/xml/parameters.hpp"
#include "formats/mitsuba/xml/references.hpp"
#include "formats/mitsuba/xml/xml_tree.hpp"
#include "text/words.hpp"

namespace pluck::mitsuba {
namespace {

constexpr auto plugin_tags = std::to_array<std::string_view>(
    {"shape", "bsdf", "texture", "spectrum", "emitter", "sensor", "film", "rfilter", "sampler",
     "integrator", "medium", "phase", "volume", "subsurface"});

/// "intIOR", as 0.x writes it, becomes "int_ior".
std::string snake_case(std::string_view name) {
    std::string parted;
    for (const char c : name) {
        const bool after_small = !parted.empty() && parted.back() >= 'a' && parted.back() <= 'z';
        if (after_small && c >= 'A' && c <= 'Z') parted += '_';
        parted += c;
    }
    return text::lower_case(parted);
}

int major_version(const Element& scene) {
    const std::string_view version = text::trimmed(scene.at("version"));
    const std::string_view major = version.substr(0, version.find('.'));
    if (major.size() == 1 && major[0] >= '0' && major[0] <= '3') return major[0] - '0';
    scene.fail(fmt::format("has the version {}; Pluck reads 0.5 to 3", text::excerpt(version)));
}

void check_names_differ(const Plugin& plugin) {
    std::set<std::string_view> names;
    for (const Property& property : plugin.properties) {
        if (property.name.empty() || names.insert(property.name).second) continue;
        property.fail("is given twice");
    }
}

class Parser {
public:
    Parser(Document& document, Inputs& inputs)
        : document_(document), inputs_(inputs), parameters_(inputs) {}

    void parse(const scenes::Source& source) {
        XmlFile& file = document_.files.emplace_back(XmlFile{source.name, source.folder});
        const XmlTree tree(text::Text(source.bytes).view(), file, parameters_);
        const Element root = tree.element(tree.root());
        if (root.tag != "scene") root.fail("is not the <scene> that a Mitsuba file starts with");
        file.version = major_version(root);
        Plugin& scene = document_.plugins.emplace_back(Plugin{.tag = "scene", .place = root.place});
        add_children(tree, tree.root(), scene, 1);
        references_.resolve(scene);
        parameters_.check_all_known(source.name);
    }

private:
    void add_children(const XmlTree& tree, pugi::xml_node node, Plugin& owner, int depth) {
        for (const pugi::xml_node child : node.children()) add(tree, child, owner, depth);
    }

    void add(const XmlTree& tree, pugi::xml_node node, Plugin& owner, int depth) {
        const Element element = tree.element(node);
        if (depth > max_depth) element.place.fail(too_deep);
        const std::string& tag = element.tag;
        Property property{.place = element.place};
        if (const std::string* name = element.find("name")) property.written_name = *name;
        property.name = snake_case(property.written_name);

        if (tag == "blackbody" || (tag == "spectrum" && !element.find("type"))) {
            tree.check_empty(node);
            property.value = &add_spectrum(element);
        } else if (std::ranges::count(plugin_tags, tag) > 0) {
            element.allow({"type", "id", "name", "version"});
            Plugin& plugin = add_plugin(element, tag, element.at("type"));
            add_children(tree, node, plugin, depth + 1);
            check_names_differ(plugin);
            property.value = &plugin;
        } else if (tag == "transform" || tag == "animation") {
            if (property.name.empty()) element.fail("needs a name");
            if (tag == "animation") {
                inputs_.warn(element.place, "an animation stands still at its first transform");
            }
            property.value = tree.transform(tag == "transform" ? node : node.first_child());
        } else if (is_value_tag(tag)) {
            tree.check_empty(node);
            if (property.name.empty()) element.fail("needs a name");
            property.value = read_value(element);
        } else if (tag == "ref") {
            tree.check_empty(node);
            element.allow({"id", "name"});
            references_.refer(owner, element.at("id"));
        } else {
            obey(element, owner, depth);
            tree.check_empty(node);
            return;
        }
        owner.properties.push_back(std::move(property));
    }

    /// The elements that add no property of their own.
    void obey(const Element& element, Plugin& owner, int depth) {
        if (element.tag == "default") {
            element.allow({"name", "value"});
            parameters_.add_default(element.at("name"), element.at("value"));
        } else if (element.tag == "include") {
            element.allow({"filename"});
            include(element, owner, depth);
        } else if (element.tag == "alias") {
            element.allow({"id", "as"});
            references_.define(element.at("as"), references_.find(element.at("id"), element.place),
                               element.place);
        } else if (element.tag == "path") {
            element.allow({"value"});
            inputs_.add_folder(element.place, element.at("value"));
        } else if (element.tag != "null") {
            element.fail("is not an element of Mitsuba's");
        }
    }

    Plugin& add_plugin(const Element& element, const std::string& tag, const std::string& type) {
        Plugin& plugin = document_.plugins.emplace_back(
            Plugin{.tag = tag, .type = text::lower_case(type), .place = element.place});
        if (const std::string* id = element.find("id")) {
            plugin.id = *id;
            references_.define(*id, plugin, element.place);
        }
        return plugin;
    }

    const Plugin& add_spectrum(const Element& element) {
        element.allow({"name", "id", "value", "filename", "intent", "temperature", "scale"});
        Plugin& plugin = add_plugin(element, "spectrum", "");
        for (const auto& [key, value] : element.attributes) {
            plugin.properties.push_back({key, key, element.place, value, true});
        }
        return plugin;
    }

    void include(const Element& element, Plugin& owner, int depth) {
        const std::filesystem::path path = inputs_.require(element.place, element.at("filename"));
        std::error_code ignored;
        const auto [open, is_new] = open_files_.insert(canonical(path, ignored));
        if (!is_new) element.place.fail(path.string() + " includes itself");

        XmlFile& file =
            document_.files.emplace_back(XmlFile{element.place.text() + ": " + path.string(),
                                                 path.parent_path(), element.place.file->version});
        inputs_.expand(element.place, file.name.size());
        const XmlTree tree(inputs_.read_text(element.place, path), file, parameters_);
        if (const Element root = tree.element(tree.root()); root.tag == "scene") {
            if (root.find("version")) file.version = major_version(root);
            add_children(tree, tree.root(), owner, depth + 1);
        } else {
            add(tree, tree.root(), owner, depth + 1);
        }
        open_files_.erase(open);
    }

    Document& document_;
    Inputs& inputs_;
    Parameters parameters_;
    References references_;
    std::set<std::filesystem::path> open_files_;
};

}  // namespace

Document::Document(const scenes::Source& source, Inputs& inputs) {
    Parser(*this, inputs).parse(source);
}

}  // namespace pluck::mitsuba
