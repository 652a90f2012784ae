// Pictures as text that page/pictures.js unpacks: planes of bytes, deflated, in base64.
#pragma once

#include <cstddef>
#include <string>

#include <pluck/internal/regression.hpp>

namespace pluck::output {

/// <script> elements that hold the two images and their errors, as faithfully as `most_bytes`
/// allows. Empty if not even a thumbnail fits.
std::string packed_pictures(const ImagePair& pair, std::size_t most_bytes);

}  // namespace pluck::output
