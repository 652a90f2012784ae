// Denoising with Intel Open Image Denoise, on the processor.
#pragma once

#include <pluck/renderer/film.hpp>

#include "denoise/oidn_library.hpp"

namespace pluck::renderer::denoising {

/// Throws Error with the library's message if it fails.
Image denoise_with_oidn(const OidnLibrary& oidn, const Film& film);

}  // namespace pluck::renderer::denoising
