// The built-in denoiser: first-order regression on the guides, weighted by non-local means.
#pragma once

#include <pluck/renderer/film.hpp>

namespace pluck::renderer::denoising {

/// A denoised pixel depends on none that is more than this far away along either axis.
inline constexpr int denoiser_reach = 32;

/// Works through the film in square blocks, which bounds its memory. Their side, a multiple of the
/// tiles', does not change the picture.
Image denoise_builtin(const Film& film, int block_side = 768);

}  // namespace pluck::renderer::denoising
