// The lists of faces in a COLLADA mesh, whose faults would stop the program within Assimp.
#pragma once

#include "formats/assimp/checked_xml.hpp"

namespace pluck::scenes {

/// Fails unless each of the mesh's lists has the inputs and indices that its kind calls for. A
/// polygon with holes, which Assimp cannot read, is replaced by its outline: returns whether any
/// was.
bool prepare_collada_faces(const CheckedXml& xml, pugi::xml_node mesh);

}  // namespace pluck::scenes
