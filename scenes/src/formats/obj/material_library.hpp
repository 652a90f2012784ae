// The materials that an OBJ file names, and the libraries that define them.
#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/scenes/scene.hpp>

#include "formats/obj/mtl.hpp"

namespace pluck::scenes {

/// Names are matched last, so "usemtl" may come before "mtllib".
class MaterialLibrary {
public:
    MaterialLibrary(const Source& model, LoadContext& context)
        : model_(&model), context_(&context) {}

    /// Reads what "mtllib" names: one file, perhaps with spaces in its name, or several.
    void open(std::string_view names, std::size_t line);

    /// The index that the material will have in the scene. 0 is the default one.
    std::uint32_t use(std::string_view name, std::size_t line);

    /// Appends the materials in use. Those that are not defined are as the scene's default.
    void add_materials_to(Scene& scene) const;

private:
    struct Use {
        std::string name, place;
    };

    /// Returns whether the file was found.
    bool open_file(std::string_view name, const std::string& place);

    const Source* model_;
    LoadContext* context_;
    std::set<std::string> named_files_;
    std::set<std::filesystem::path> opened_;
    bool lacks_library_ = false;
    std::list<MtlEntry> entries_;
    std::vector<Use> uses_;
    std::map<std::string, std::uint32_t, std::less<>> indices_;
};

}  // namespace pluck::scenes
