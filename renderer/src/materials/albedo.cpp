#include "materials/albedo.hpp"

#include <algorithm>
#include <cmath>

namespace pluck::renderer {
namespace {

float schlick(float f0, float f90, float cosine) {
    const float rest = 1 - cosine;
    return f0 + (f90 - f0) * rest * rest * rest * rest * rest;
}

/// The Fresnel term of the specular lobe, unless it is a conductor's. See `microfacet_fresnel`.
float glass_fresnel(std::uint32_t lobes, const SpecularParams<Scalar>& specular, float cosine) {
    if (lobes & lobe::schlick_glass)
        return schlick(max_component(specular.coat_f0), specular.coat_f90, cosine);
    if (!(lobes & lobe::dielectric)) return 0;
    const float eta = specular.eta;
    const float cos_t = std::sqrt(std::max(1 - (1 - cosine * cosine) / (eta * eta), 0.f));
    const float s = (cosine - eta * cos_t) / (cosine + eta * cos_t);
    const float p = (eta * cosine - cos_t) / (eta * cosine + cos_t);
    const float face = (s * s + p * p) / 2;
    return lobes & lobe::thin ? 2 * face / (1 + face) : face;
}

}  // namespace

Vec3f head_on_reflectance(const ConductorParams<Scalar>& conductor) {
    const auto channel = [](float eta, float k) {
        return 1 - 4 * eta / ((eta + 1) * (eta + 1) + k * k);
    };
    const auto& [eta, k] = conductor;
    return {channel(eta.x, k.x), channel(eta.y, k.y), channel(eta.z, k.z)};
}

Albedo albedo_of(std::uint32_t lobes, const BsdfParams& params) {
    if (lobes & lobe::unlit) return {params.diffuse, {}};
    if (!(lobes & lobe::specular)) return {params.diffuse, params.diffuse};
    const SpecularParams<Scalar>& specular = params.specular;
    const float fresnel = glass_fresnel(lobes, specular, 1);
    const float f0 = lobes & lobe::plastic ? fresnel : max_component(specular.coat_f0);
    const float f90 = lobes & lobe::plastic ? 1 : specular.coat_f90;
    // In from all sides, and out along the normal.
    const Vec3f diffuse = params.diffuse * ((1 - f0 - (f90 - f0) / 21) * (1 - f0));
    const Vec3f reflected =
        specular.f0 + (lobes & lobe::conductor
                           ? specular.reflectance * head_on_reflectance(params.conductor)
                           : specular.reflectance * fresnel);
    const float alpha = std::max(specular.alpha_x, specular.alpha_y);
    const bool followed = alpha < whitted_mirror_alpha || specular.transmittance != Vec3f{};
    return {diffuse + reflected + specular.transmittance * (1 - fresnel),
            followed ? diffuse : diffuse + reflected, alpha == smooth_alpha && diffuse == Vec3f{}};
}

Vec3f pane_transmittance(std::uint32_t lobes, const BsdfParams& params, float cosine) {
    const SpecularParams<Scalar>& specular = params.specular;
    if (!(std::max(specular.alpha_x, specular.alpha_y) < pane_alpha)) return {};
    cosine = std::clamp(cosine, 1e-6f, 1.f);
    const float coat =
        lobes & lobe::clearcoat ? params.clearcoat.weight * schlick(clearcoat_f0, 1, cosine) : 0;
    return specular.transmittance * ((1 - coat) * (1 - glass_fresnel(lobes, specular, cosine)));
}

}  // namespace pluck::renderer
