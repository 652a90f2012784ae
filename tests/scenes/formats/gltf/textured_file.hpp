// A glTF file with a texture, for tests of its materials.
#pragma once

#include <pluck/output/image_file.hpp>

#include "scenes/formats/gltf/gltf_file.hpp"

namespace pluck::test {

/// With texture 0, a half-transparent pixel in the file, and two sets of coordinates.
inline GltfFile with_material(const std::string& material) {
    Image pixel(1, 1, 4);
    pixel.at(0, 0, 3) = 0.2f;
    const ScratchFolder folder;
    write_image(folder / "pixel.png", pixel);
    const std::string png = read_bytes(folder / "pixel.png");

    GltfFile file;
    file.json["images"][0]["bufferView"] = file.add_view(std::vector(png.begin(), png.end()));
    file.primitive()["attributes"]["TEXCOORD_0"] = file.add("VEC2", std::vector(6, 0.25f));
    file.primitive()["attributes"]["TEXCOORD_1"] = file.add("VEC2", std::vector(6, 0.75f));
    file.primitive()["material"] = 0;
    file.set("/textures", R"([{"source": 0, "sampler": 0}])").set("/materials/0", material);
    return file.set("/samplers",
                    R"([{"wrapS": 33071, "wrapT": 33648, "magFilter": 9728, "minFilter": 9729}])");
}

inline Material material_from(const std::string& json) {
    const Scene scene = with_material(json).load();
    return scene.materials.at(scene.shapes.at(0).material);
}

}  // namespace pluck::test
