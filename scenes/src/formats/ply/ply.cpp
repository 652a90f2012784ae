#include "formats/ply/ply.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <pluck/internal/face_materials.hpp>

#include "formats/ply/ply_body.hpp"

namespace pluck::scenes {
namespace {

/// Spares the reading of a point cloud, which can be huge.
void check_is_surface(const PlyHeader& header, const Source& source) {
    std::uint64_t points = 0;
    for (const PlyElement& element : header.elements) {
        if (element.name == "vertex") points = element.count;
        if (element.count > 0 && (element.name == "face" || element.name == "tristrips")) return;
    }
    fail_without_faces(source, points);
}

/// Mostly the header ends long before the file does.
std::size_t fetch_ply_header(const Source& source) {
    const std::string_view start = source.fetched(source.bytes.substr(0, 1 << 20));
    const std::size_t size = ply_header_size(start);
    return size < start.size() ? size : ply_header_size(source.fetched(source.bytes));
}

/// Returns whether the image was found.
bool add_ply_texture(const std::string& name, const Source& source, LoadContext& context,
                     Material& material) {
    material.base_color_texture.image =
        context.texture(source.folder, name, source.name, TextureUse::color);
    if (material.base_color_texture) material.base_color = {1, 1, 1};
    return static_cast<bool>(material.base_color_texture);
}

/// Colours beside a texture would be the same picture again, unless they are all white.
void add_ply_textures(const PlyHeader& header, std::vector<std::uint32_t> numbers,
                      const Source& source, LoadContext& context, Scene& scene) {
    Shape& shape = scene.shapes[0];
    if (header.textures.size() == 1) {
        if (add_ply_texture(header.textures[0], source, context, scene.materials[0]))
            shape.colors.clear();
        return;
    }
    if (numbers.empty()) {
        context.warn(source.name + ": its faces have no texnumber, so all get the first texture");
    }
    numbers.resize(shape.mesh.triangles().size());
    std::vector<std::optional<std::uint32_t>> materials(header.textures.size());
    for (std::uint32_t& number : numbers) {
        if (number >= materials.size()) {
            number = 0;
            continue;
        }
        if (!materials[number]) {
            const std::string& name = header.textures[number];
            Material material = face_material(name, {});
            const bool is_found = add_ply_texture(name, source, context, material);
            materials[number] = is_found ? scene.materials.size() : 0;
            if (is_found) scene.materials.push_back(std::move(material));
        }
        number = *materials[number];
    }
    set_materials(shape, std::move(numbers));
    const auto tints = [](Rgb color) { return std::min({color.r, color.g, color.b}) < 0.999f; };
    if (scene.materials.size() > 1 && std::ranges::any_of(shape.colors, tints))
        shape.colors.clear();
}

}  // namespace

Scene read_ply(const Source& source, LoadContext& context) {
    const std::size_t header_size = fetch_ply_header(source);
    const text::Text head(source.bytes.substr(0, header_size));
    Scanner in(source, head.view());
    const PlyHeader header = read_ply_header(in);
    check_is_surface(header, source);
    auto [raw, texture_numbers] =
        read_ply_body(source, header, source.bytes.substr(header_size), in.line_number(), context);
    Scene scene = to_scene(std::move(raw), source, context);
    if (!context.bare_mesh && !header.textures.empty() && !scene.shapes[0].uvs.empty()) {
        add_ply_textures(header, std::move(texture_numbers), source, context, scene);
    }
    return scene;
}

}  // namespace pluck::scenes
