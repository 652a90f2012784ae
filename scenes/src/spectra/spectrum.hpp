// Spectra as RGB colours. Wavelengths are in nanometres.
#pragma once

#include <functional>
#include <vector>

#include <pluck/output/color.hpp>

namespace pluck::scenes {

using Spectrum = std::function<double(double wavelength)>;

struct SpectrumSample {
    double wavelength, value;
};

/// Linear between the samples, whose wavelengths must rise, and zero beyond them.
Spectrum interpolated_spectrum(std::vector<SpectrumSample> samples);

/// Planck's law, in W / (m^2 sr nm).
Spectrum blackbody_spectrum(double kelvin);

/// A constant spectrum of 1 has the luminance 1, and is a little pink. Colours outside the gamut
/// have negative channels.
Rgb radiance_to_rgb(const Spectrum& spectrum);

/// As seen under D65, so that a constant spectrum is grey.
Rgb reflectance_to_rgb(const Spectrum& spectrum);

}  // namespace pluck::scenes
