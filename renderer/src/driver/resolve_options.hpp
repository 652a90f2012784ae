// Fills in the options that were left empty, and refuses those that make no sense.
#pragma once

#include <pluck/renderer/options.hpp>

namespace pluck::renderer {

/// Resolves everything but `ao_distance`, which takes the scene's size. Throws InputError.
RenderOptions resolve_options(const Scene& scene, RenderOptions options);

/// Throws InputError unless `spp` is from `least` to the limit.
void check_spp(int spp, int least);

}  // namespace pluck::renderer
