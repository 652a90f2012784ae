// The models and textures in a 3MF archive.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "formats/assimp/checked_xml.hpp"
#include "formats/assimp/zip.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// One model file. With the production extension, which slicers use, an archive has several.
class ThreeMfModel : public CheckedXml {
public:
    ThreeMfModel(std::string bytes, std::string place);

    /// The object, group or texture with this id, which `user` refers to. Fails if there is none.
    pugi::xml_node resource(std::string_view id, pugi::xml_node user) const;
    /// An empty node if there is none.
    pugi::xml_node find_resource(std::string_view id) const;

    /// The size of its unit.
    double metres() const;

private:
    std::map<std::string_view, pugi::xml_node> resources_;
};

/// Throws FormatError, or InputError naming the source.
class ThreeMfPackage {
public:
    ThreeMfPackage(const Source& source, UnpackBudget& budget)
        : source_(source), archive_(source.bytes, budget) {}

    const ThreeMfModel& root_model();
    /// Each is parsed once.
    const ThreeMfModel& model(const std::string& path);

    std::optional<std::string> read(std::string_view path) { return archive_.read(path); }

private:
    const Source& source_;
    ZipArchive archive_;
    std::map<std::string, ThreeMfModel> models_;
};

}  // namespace pluck::scenes
