// Taking the noise out of a finished render.
#pragma once

#include <pluck/renderer/film.hpp>

namespace pluck {

/// The film's `Layer::color` with less noise, made on all threads. Alpha stays as it is.
///
/// It is best for a film with guides and variance. Without variance, or with one sample a pixel,
/// noise is judged from the picture itself; without guides, fine texture may be taken for noise.
/// Throws as `resolve_denoiser`, and Error if Open Image Denoise fails.
Image denoise(const Film& film, Denoiser denoiser = Denoiser::builtin);

/// The denoiser that `denoise` would use, which is never `automatic`. Throws InputError if `oidn`
/// is asked for and its library is not found.
///
/// The library is the file that the environment variable PLUCK_OIDN names, or none if that is
/// empty. Without the variable, it is looked for on the system and then among pip's packages.
Denoiser resolve_denoiser(Denoiser denoiser);

}  // namespace pluck
