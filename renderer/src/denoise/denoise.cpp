#include <pluck/renderer/denoise.hpp>

#include <pluck/error.hpp>

#include "denoise/builtin.hpp"
#include "denoise/oidn.hpp"
#include "denoise/oidn_library.hpp"

namespace pluck {

namespace denoising = renderer::denoising;

Denoiser resolve_denoiser(Denoiser denoiser) {
    if (denoiser == Denoiser::builtin) return denoiser;
    const denoising::OidnSearch& search = denoising::find_oidn();
    if (search.library) return Denoiser::oidn;
    if (denoiser == Denoiser::automatic) return Denoiser::builtin;
    throw InputError("cannot load Open Image Denoise: " + search.failure);
}

Image denoise(const Film& film, Denoiser denoiser) {
    if (resolve_denoiser(denoiser) == Denoiser::builtin) return denoising::denoise_builtin(film);
    return denoising::denoise_with_oidn(*denoising::find_oidn().library, film);
}

}  // namespace pluck
