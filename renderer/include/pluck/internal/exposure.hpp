// Judging the exposure of a finished picture.
#pragma once

#include <pluck/output/image.hpp>

namespace pluck {

/// Like `Renderer::metered_exposure`, for a picture whose scene is no longer at hand.
float meter_exposure(const Image& radiance);

enum class ExposureFault { none, black, white };

/// Whether nearly all of a tone-mapped picture is black, or white. An empty one counts as black.
ExposureFault find_exposure_fault(const Image& shown);

}  // namespace pluck
