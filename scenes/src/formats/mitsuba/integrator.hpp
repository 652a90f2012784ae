// The integrator of a Mitsuba scene, as settings of Pluck's.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/mitsuba/xml/inputs.hpp"

namespace pluck::mitsuba {

struct IntegratorChoice {
    Integrator integrator = Integrator::path;
    int max_bounces = 0;
    /// Mitsuba's "path" and "direct" pass through media as if they were not there.
    bool sees_media = false;
};

/// Throws InputError.
IntegratorChoice read_integrator(const Plugin& root, Inputs& inputs);

}  // namespace pluck::mitsuba
