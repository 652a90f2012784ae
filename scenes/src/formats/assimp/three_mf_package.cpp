#include "formats/assimp/three_mf_package.hpp"

#include <array>
#include <utility>

#include <fmt/format.h>

#include "formats/common/format_error.hpp"
#include "text/words.hpp"

namespace pluck::scenes {

ThreeMfModel::ThreeMfModel(std::string bytes, std::string place)
    : CheckedXml(std::move(bytes), std::move(place)) {
    for (const pugi::xml_node element : root().child("resources").children()) {
        resources_.emplace(element.attribute("id").value(), element);
    }
}

pugi::xml_node ThreeMfModel::find_resource(std::string_view id) const {
    const auto found = resources_.find(id);
    return found == resources_.end() ? pugi::xml_node() : found->second;
}

pugi::xml_node ThreeMfModel::resource(std::string_view id, pugi::xml_node user) const {
    const pugi::xml_node found = find_resource(id);
    if (!found) fail(user, fmt::format("there is no resource with the id {}", text::excerpt(id)));
    return found;
}

double ThreeMfModel::metres() const {
    constexpr auto units = std::to_array<std::pair<std::string_view, double>>({{"micron", 1e-6},
                                                                               {"millimeter", 1e-3},
                                                                               {"centimeter", 1e-2},
                                                                               {"inch", 0.0254},
                                                                               {"foot", 0.3048},
                                                                               {"meter", 1}});
    const std::string unit = text::lower_case(root().attribute("unit").as_string("millimeter"));
    for (const auto& [name, size] : units) {
        if (name == unit) return size;
    }
    fail(root(), fmt::format("{} is not a unit of 3MF", text::excerpt(unit)));
}

const ThreeMfModel& ThreeMfPackage::root_model() {
    if (auto bytes = archive_.read("_rels/.rels")) {
        const CheckedXml relationships(std::move(*bytes), source_.name + ": _rels/.rels");
        for (const pugi::xml_node link : relationships.root().children()) {
            if (std::string_view(link.attribute("Type").value()).ends_with("/3dmodel")) {
                return model(link.attribute("Target").value());
            }
        }
    }
    const std::optional<std::string> path = archive_.name_ending_in(".model");
    if (!path) throw FormatError("is a ZIP archive without a 3MF model; unpack it");
    return model(*path);
}

const ThreeMfModel& ThreeMfPackage::model(const std::string& path) {
    if (const auto known = models_.find(path); known != models_.end()) return known->second;
    std::optional<std::string> bytes = archive_.read(path);
    if (!bytes) throw FormatError(fmt::format("the archive lacks {}", text::excerpt(path)));
    const std::string place = fmt::format("{}: {}", source_.name, path.substr(0, 100));
    return models_.try_emplace(path, std::move(*bytes), place).first->second;
}

}  // namespace pluck::scenes
