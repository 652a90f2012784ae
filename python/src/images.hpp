// Between images and arrays of shape (height, width, channels).
#pragma once

#include <pluck/output/image.hpp>

#include "bindings.hpp"

namespace pluck::python {

/// The array takes over the pixels. A grey one has no third axis.
nb::object to_array(Image image);

/// From contiguous floats.
Image to_image(nb::handle array);

}  // namespace pluck::python
