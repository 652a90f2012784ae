// Water vapour and the mixed gases absorb only beyond 690 nm, where the eye sees next to nothing.
#include "sky/preetham_sun.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "spectra/spectrum.hpp"

namespace pluck::scenes {

Rgb preetham_sun_irradiance(const Daylight& daylight) {
    // The paper's data, from 380 nm in steps of 10: the sun's radiance above the atmosphere in
    // W / (m^2 sr nm), and the absorption by a centimetre of ozone.
    // clang-format off
    constexpr double spectra[][2] = {
        {16559, 0}, {16234, 0}, {21128, 0}, {25888, 0}, {25829, 0}, {24232, 0}, {26761, 0},
        {29658, 0.003}, {30545, 0.006}, {30058, 0.009}, {30664, 0.014}, {28830, 0.021},
        {28712, 0.03}, {27825, 0.04}, {27101, 0.048}, {27234, 0.063}, {26361, 0.075},
        {25504, 0.085}, {25060, 0.103}, {25312, 0.12}, {25356, 0.12}, {25134, 0.115},
        {24632, 0.125}, {24173, 0.12}, {23685, 0.105}, {23212, 0.09}, {22828, 0.079},
        {22340, 0.067}, {21970, 0.057}, {21527, 0.048}, {21098, 0.036}, {20728, 0.028},
        {20240, 0.023}, {19871, 0.018}, {19427, 0.014}, {19072, 0.011}, {18629, 0.01},
    };
    // clang-format on
    constexpr double solid_angle = 6.868e-5, ozone_cm = 0.35;
    if (daylight.to_sun.y < 0) return {};
    const double sine = std::min(daylight.to_sun.y, 1.0);
    const double elevation = std::asin(sine) * 180 / std::numbers::pi;
    const double air_mass = 1 / (sine + 0.15 * std::pow(elevation + 3.885, -1.253));
    const double aerosol = 0.04608 * daylight.turbidity - 0.04586;

    std::vector<SpectrumSample> samples;
    for (const auto& [radiance, ozone] : spectra) {
        const double wavelength = 380 + 10 * static_cast<double>(samples.size());
        const double optical_depth = 0.008735 * std::pow(wavelength / 1000, -4.08) +
                                     aerosol * std::pow(wavelength / 1000, -1.3) + ozone * ozone_cm;
        samples.push_back(
            {wavelength, radiance * solid_angle * std::exp(-air_mass * optical_depth)});
    }
    const auto [r, g, b] = radiance_to_rgb(interpolated_spectrum(std::move(samples)));
    return {std::max(r, 0.f), std::max(g, 0.f), std::max(b, 0.f)};
}

}  // namespace pluck::scenes
