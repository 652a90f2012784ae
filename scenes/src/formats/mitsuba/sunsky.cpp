#include "formats/mitsuba/sunsky.hpp"

#include <chrono>

#include "formats/common/frames.hpp"
#include "sky/daylight.hpp"
#include "sky/preetham_sun.hpp"
#include "sky/sun_position.hpp"

namespace pluck::mitsuba {
namespace {

/// By default, Tokyo on an afternoon in July.
scenes::Observer read_observer(const Plugin& emitter) {
    const std::chrono::year_month_day date =
        std::chrono::year{emitter.integer("year", 2010, 0, 9999)} /
        emitter.integer("month", 7, 1, 12) / emitter.integer("day", 10, 1, 31);
    const double local_hours = emitter.number("hour", 15, 0, 24) +
                               emitter.number("minute", 0, 0, 60) / 60 +
                               emitter.number("second", 0, 0, 60) / 3600;
    return {emitter.number("latitude", 35.6894, -90, 90),
            emitter.number("longitude", 139.6917, -360, 360), date,
            local_hours - emitter.number("timezone", 9, -24, 24)};
}

scenes::Daylight read_daylight(const Plugin& emitter, const Transform& orientation,
                               Textures& textures) {
    scenes::Daylight daylight;
    const Property* direction = emitter.find("sun_direction");
    daylight.to_sun = direction ? inverse(orientation).vector(direction->direction())
                                : sun_direction(read_observer(emitter));
    daylight.turbidity = emitter.number("turbidity", 3, scenes::Daylight::min_turbidity,
                                        scenes::Daylight::max_turbidity);
    daylight.ground_albedo =
        textures.reflectance(emitter, "albedo", emitter.is_legacy() ? 0.15f : 0.3f).value;
    const double widened = daylight.sun_diameter * emitter.number("sun_radius_scale", 1, 0, 300);
    daylight.sun_diameter = emitter.number("sun_aperture", widened, 0, 179);
    return daylight;
}

}  // namespace

void read_sunsky(const Plugin& emitter, Textures& textures, Scene& scene) {
    // 0.x has x to the east and y up, as Pluck does. Version 3 has x south, y west and z up.
    constexpr Transform z_up{{0, -1, 0}, {0, 0, 1}, {1, 0, 0}, {}};
    Environment sky{.orientation = scenes::orthonormalized(emitter.to_world()) *
                                   (emitter.is_legacy() ? Transform{} : z_up)};
    const scenes::Daylight daylight = read_daylight(emitter, sky.orientation, textures);
    if (daylight.to_sun.y < 0) {
        textures.inputs.warn(emitter.place, "the sun is below the horizon, so the sky is black");
    }
    const auto scale = [&](std::string_view name) {
        return static_cast<float>(emitter.number(name, emitter.number("scale", 1, 0), 0));
    };
    if (emitter.type != "sky") {
        Light& sun = scene.lights.emplace_back(sun_light(daylight, sky));
        if (emitter.is_legacy()) sun.intensity = preetham_sun_irradiance(daylight);
        sun.intensity *= scale("sun_scale");
    }
    if (emitter.type != "sun") {
        sky.color *= scale("sky_scale");
        sky.image = bake_sky(daylight);
        scene.environment = sky;
    }
    emitter.ignore({"resolution"});
    emitter.ignore_if_equal("stretch", 1);
    emitter.ignore_if_equal("extend", 0);
    emitter.ignore_if_equal("complex_sun", 0);
}

}  // namespace pluck::mitsuba
