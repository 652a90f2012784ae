// Faults that are found where the file's name is not at hand.
#pragma once

#include <stdexcept>

namespace pluck::scenes {

/// What is wrong, and in which part of the file. `read_scene` adds the file's name.
struct FormatError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

}  // namespace pluck::scenes
