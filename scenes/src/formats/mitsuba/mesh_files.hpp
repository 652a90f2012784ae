// The OBJ, PLY and serialized files that the shapes of a Mitsuba scene name.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include <pluck/scenes/scene.hpp>

#include "formats/mitsuba/xml/inputs.hpp"

namespace pluck::mitsuba {

/// A mesh before a <shape> has given it a material, normals or a place.
struct SourceMesh {
    /// Texture coordinates are as Mitsuba takes them by default.
    Shape shape;
    /// Empty, or those of an OBJ file's MTL, to which the shape refers.
    std::vector<Material> materials;
    /// Whether the file asks for flat shading.
    bool face_normals = false;
};

/// Reads each mesh once.
class MeshFiles {
public:
    explicit MeshFiles(Inputs& inputs) : inputs_(inputs) {}

    /// Of a shape of type obj, ply or serialized. It lasts as long as this object. Throws
    /// InputError.
    const SourceMesh& read(const Plugin& shape, bool with_materials);

private:
    Inputs& inputs_;
    std::map<std::tuple<std::string, std::filesystem::path, int, bool>, SourceMesh> cache_;
};

/// Turns v over.
void flip_texture_coordinates(Shape& shape);

}  // namespace pluck::mitsuba
