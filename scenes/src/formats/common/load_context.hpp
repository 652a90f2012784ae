// What the readers of one scene share, through all the files that it refers to.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <pluck/output/image_file.hpp>
#include <pluck/scenes/load.hpp>

namespace pluck::scenes {

/// For one thread at a time.
class LoadContext {
public:
    /// Later warnings are left out, and a last line says so.
    static constexpr std::size_t max_warnings = 100;

    /// Whether to leave out materials, images, normals, texture coordinates and colours.
    bool geometry_only = false;
    /// Whether the meshes are for queries, which need their doubles, and not only for pictures.
    bool keep_doubles = false;
    /// Whether to leave out a mesh file's own materials and smoothing groups.
    bool bare_mesh = false;
    SceneParameters parameters;
    /// The format of the first file, for a person.
    std::string_view format;
    /// The vertices that were repeated to give a position a second normal or texture coordinate.
    std::size_t seam_vertices = 0;

    /// A line for each file whose lengths were converted to metres.
    std::vector<std::string> unit_notes;

    /// Says that the file's unit, which is so many metres long, has been converted.
    void note_unit(std::string_view file, double metres);

    /// Keeps a line for `Scene::warnings`, once however often it is given.
    void warn(std::string line);
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// The file that `name` means in a file in `folder`. Tries the name as it is, then in any
    /// letter case and with either slash, then without more and more of its leading folders. The
    /// layer of "FILE.exr:LAYER" is kept.
    std::optional<std::filesystem::path> find(const std::filesystem::path& folder,
                                              std::string_view name);
    const std::set<std::filesystem::path>& found() const { return found_; }

    /// The image at `find(folder, name)`, decoded once however often it is asked for. If it is
    /// missing or damaged: null, and a warning that starts with `place`.
    std::shared_ptr<const ByteImage> texture(const std::filesystem::path& folder,
                                             std::string_view name, std::string_view place,
                                             TextureUse use);

    /// An image held in memory, which messages call `name`. If it is damaged: null, and a warning.
    std::shared_ptr<const ByteImage> texture(std::span<const std::byte> bytes,
                                             std::string_view name, TextureUse use);

private:
    std::optional<std::filesystem::path> search(const std::filesystem::path& folder,
                                                std::string_view name);
    std::optional<std::filesystem::path> descend(std::filesystem::path folder,
                                                 std::span<const std::string> steps);

    std::vector<std::string> warnings_;
    std::set<std::filesystem::path> found_;
    /// Per folder, its entries by their folded names.
    std::map<std::filesystem::path, std::map<std::string, std::filesystem::path>> listings_;
    std::map<std::pair<std::filesystem::path, TextureUse>, std::shared_ptr<const ByteImage>>
        textures_;
    std::set<std::string> missing_textures_;
};

}  // namespace pluck::scenes
