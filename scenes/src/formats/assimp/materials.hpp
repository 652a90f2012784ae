// The materials of COLLADA and FBX files, as Pluck's.
#pragma once

#include <assimp/scene.h>

#include <cstdint>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <pluck/scenes/material.hpp>

#include "formats/assimp/zip.hpp"
#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Converts each when it is first used, so that no image is decoded in vain.
class ImportedMaterials {
public:
    struct Use {
        /// An index into the scene's materials.
        std::uint32_t index = 0;
        /// The set of coordinates of its first texture, which all its textures are given.
        unsigned uv_set = 0;
        bool has_color_texture = false;
    };

    /// Textures are looked for within the file, in `archive` unless it is null, and in the folder.
    ImportedMaterials(const aiScene& imported, ZipArchive* archive, const Source& source,
                      LoadContext& context, std::vector<Material>& converted)
        : imported_(imported),
          archive_(archive),
          source_(source),
          context_(context),
          converted_(converted) {}

    const Use& use(unsigned index);

private:
    Material convert(const aiMaterial& source);
    void read_opacity(const aiMaterial& source, Material& material);
    Texture texture(const aiMaterial& source, std::initializer_list<aiTextureType> types,
                    TextureUse use);
    std::shared_ptr<const ByteImage> open_image(const std::string& name, TextureUse use);

    const aiScene& imported_;
    ZipArchive* archive_;
    const Source& source_;
    LoadContext& context_;
    std::vector<Material>& converted_;
    std::map<unsigned, Use> uses_;
    std::map<std::pair<std::string, TextureUse>, std::shared_ptr<const ByteImage>> images_;
    /// Of the material being converted; -1 before its first texture.
    int uv_set_ = -1;
};

}  // namespace pluck::scenes
