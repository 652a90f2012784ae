// What must hold of whatever a reader accepts.
#pragma once

#include <stdexcept>

#include <pluck/scenes/scene.hpp>

namespace pluck::fuzz {

inline void require(bool holds, const char* what) {
    if (!holds) throw std::logic_error(what);
}

/// Requires what scene.hpp and material.hpp promise.
void check_sound(const Scene& scene);

}  // namespace pluck::fuzz
