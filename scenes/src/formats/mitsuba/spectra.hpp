// The <spectrum>s and <blackbody>s of a Mitsuba scene, as RGB.
#pragma once

#include "formats/mitsuba/xml/inputs.hpp"

namespace pluck::mitsuba {

/// What a spectrum stands for. Mitsuba 3 shows a reflectance under D65, and an emission as it is.
enum class Quantity { reflectance, emission };

/// No channel is negative. Throws InputError.
Rgb read_spectrum(const Plugin& spectrum, Quantity quantity, Inputs& inputs);

}  // namespace pluck::mitsuba
