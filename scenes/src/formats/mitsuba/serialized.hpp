// Mitsuba's own mesh files: any number of zlib streams, and a list of where they start.
#pragma once

#include <cstddef>

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::mitsuba {

struct SerializedMesh {
    /// With v turned over, as the readers of the other mesh files leave it.
    Shape shape;
    /// Whether the file asks for flat shading.
    bool face_normals = false;
};

/// Reads versions 3 and 4 of the format. Throws InputError, naming the source.
SerializedMesh read_serialized(const scenes::Source& source, std::size_t index,
                               scenes::LoadContext& context);

}  // namespace pluck::mitsuba
