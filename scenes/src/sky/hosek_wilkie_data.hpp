// The fitted coefficients of Hosek and Wilkie's "An Analytic Model for Full Spectral Sky-Dome
// Radiance" (2012), and of their solar radiance function for it (2013).
#pragma once

namespace pluck::scenes::hosek_wilkie {

/// Turbidities from 1 to 10, and ground albedos 0 and 1.
inline constexpr int turbidities = 10, albedos = 2;
/// Of a Bezier curve over the cube root of the sun's elevation.
inline constexpr int control_points = 6;
/// The paper's A to G, I and H, and the mean radiance.
inline constexpr int coefficients = 10;
/// From the horizon to the zenith, evenly spaced in the square root of the elevation.
inline constexpr int sun_elevations = 25;

/// By turbidity, albedo, control point and colour channel, of which the last runs fastest. The
/// radiance is not yet divided by the integral of the CIE's y.
extern const float sky_coefficients[turbidities * albedos * control_points * 3][coefficients];

/// The solar radiance function, integrated over the sun's disc and divided by that integral.
extern const float sun_irradiance[turbidities * sun_elevations][3];

}  // namespace pluck::scenes::hosek_wilkie
