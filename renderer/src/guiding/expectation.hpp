// The expectation step of fitting a mixture, which is nearly all of its work.
#pragma once

#include "guiding/mixture.hpp"

namespace pluck::renderer {

/// Sums over the sightings, each weighted by its share in one lobe.
template <class T>
struct LobeSums {
    T::Real mass, squared_mass;
    /// From here on, a sighting also counts for less the further out in the lobe's tail it is.
    T::Real core_mass, versine;
    /// The normal equations of the least-squares step in the lobe's aim and convergence.
    T::Real aim_aim, convergence_convergence;
    T::Vector aim_convergence;
    T::Vector aim_residual;
    T::Real convergence_residual;
};

/// Sums are kept apart for each row modulo this, so that they are the same for any width of vector.
inline constexpr std::size_t partial_sums = 16;

/// The number of sightings is a multiple of `partial_sums`.
std::array<LobeSums<Scalar>, guiding_lobes> expected_sums(const Table<DirectionSighting>& sightings,
                                                          const Mixture<Scalar>& mixture);

}  // namespace pluck::renderer
