// The Astronomical Almanac's low-precision formulas, good to 0.01 degrees from 1950 to 2050.
#include "sky/sun_position.hpp"

#include <cmath>
#include <numbers>

#include <pluck/internal/primitives.hpp>

namespace pluck::scenes {

Vec3d sun_direction(const Observer& observer) {
    namespace chrono = std::chrono;
    constexpr double degree = std::numbers::pi / 180;
    constexpr chrono::sys_days j2000 = chrono::year{2000} / 1 / 1;  // at its noon
    const double days = static_cast<double>((chrono::sys_days(observer.date) - j2000).count()) +
                        (observer.universal_hours - 12) / 24;

    const double anomaly = (357.528 + 0.9856003 * days) * degree;
    const double ecliptic_longitude =
        (280.460 + 0.9856474 * days + 1.915 * std::sin(anomaly) + 0.020 * std::sin(2 * anomaly)) *
        degree;
    const double obliquity = (23.439 - 4e-7 * days) * degree;
    const double sidereal_angle = (280.46062 + 360.98564737 * days + observer.longitude) * degree;

    // From the ecliptic to the equator, and on to a frame with x in the observer's meridian.
    const Vec3d s =
        (rotation_about({0, 0, 1}, -sidereal_angle) * rotation_about({1, 0, 0}, obliquity))
            .vector({std::cos(ecliptic_longitude), std::sin(ecliptic_longitude), 0});
    const double sine = std::sin(observer.latitude * degree);
    const double cosine = std::cos(observer.latitude * degree);
    return {s.y, s.x * cosine + s.z * sine, s.x * sine - s.z * cosine};
}

}  // namespace pluck::scenes
