// What is needed of a BSDF besides its lobes, in plain numbers.
#pragma once

#include "materials/bsdf_params.hpp"

namespace pluck::renderer {

/// About the share of light that a surface scatters when it is seen head-on.
struct Albedo {
    Vec3f total;
    Vec3f rough;         ///< The part that Whitted's rays do not follow.
    bool clear = false;  ///< Whether it is nothing but mirror and smooth glass.
};

Albedo albedo_of(std::uint32_t lobes, const BsdfParams& params);

Vec3f head_on_reflectance(const ConductorParams<Scalar>& conductor);

/// The share of a shadow ray's light that passes a pane at this cosine.
Vec3f pane_transmittance(std::uint32_t lobes, const BsdfParams& params, float cosine);

}  // namespace pluck::renderer
