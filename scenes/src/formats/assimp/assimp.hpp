// 3MF, COLLADA and FBX, through Assimp. It trusts its input, so each file is checked first.
//
// Lengths come out in metres. Axes stay the file's, and `Scene::up` says which is up. Each reader
// throws FormatError, or InputError naming the source.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

Scene read_3mf(const Source& source, LoadContext& context);
/// Plain, or zipped with its textures as ZAE.
Scene read_collada(const Source& source, LoadContext& context);
Scene read_fbx(const Source& source, LoadContext& context);

}  // namespace pluck::scenes
