// Where the sun stands, from a place and a time.
#pragma once

#include <chrono>

#include <pluck/accel/vec.hpp>

namespace pluck::scenes {

struct Observer {
    /// In degrees north and east.
    double latitude = 0, longitude = 0;
    std::chrono::year_month_day date{};
    /// Since that date's midnight in Greenwich. It may be negative, or beyond 24.
    double universal_hours = 12;
};

/// The unit vector to the sun, with x to the east, y up and z to the south. Without refraction.
Vec3d sun_direction(const Observer& observer);

}  // namespace pluck::scenes
