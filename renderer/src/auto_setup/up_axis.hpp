// Which way is up, for a model whose format does not say.
#pragma once

#include "auto_setup/subject.hpp"

namespace pluck::renderer {

/// +y or +z: the normal of the floor that comes with the subject, or else the axis along which its
/// shape looks more like standing. A close call goes to +y.
Vec3d guess_up(const World& world, const Subject& subject);

}  // namespace pluck::renderer
