// The colours of PLY and OFF files, whose range only their values tell.
#pragma once

#include "formats/common/raw_mesh.hpp"

namespace pluck::scenes {

/// Turns the colours and alphas of `raw`, which are sRGB numbers as the file has them, into linear
/// ones from 0 to 1. White is the least of 1, 255 and 65535, from `least_white` on, that none is
/// far beyond. A negative alpha stands for none. Returns the white.
double decode_colors(RawMesh& raw, double least_white);

}  // namespace pluck::scenes
