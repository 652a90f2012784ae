// The environment of a JSON scene, which may be a physical sun and sky.
#include <chrono>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include <pluck/output/image_file.hpp>

#include "formats/common/frames.hpp"
#include "formats/json_scene/keys.hpp"
#include "formats/json_scene/quantities.hpp"
#include "formats/json_scene/sections.hpp"
#include "sky/daylight.hpp"
#include "sky/sun_position.hpp"
#include "text/words.hpp"

namespace pluck::json_scene {
namespace {

Transform read_orientation(const json::Value& value) {
    if (value.list().size() != 3) value.fail_expecting("3 rows of 3 numbers");
    const Vec3d a = read_vector(value.list()[0]), b = read_vector(value.list()[1]),
                c = read_vector(value.list()[2]);
    const Transform given{{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}, {}};
    if (!scenes::keeps_angles(given))
        value.fail("it may turn and mirror, but not stretch or shear");
    return scenes::orthonormalized(given);
}

scenes::Observer read_observer(const json::Value& sky) {
    const json::Value& date = sky.at("date");
    const auto part = [&](int i, int low, int high) {
        return static_cast<int>(date.tuple(3)[i].integer(low, high));
    };
    const scenes::Observer observer{
        sky.at("latitude").number(-90, 90), sky.at("longitude").number(-180, 180),
        std::chrono::year{part(0, 0, 9999)} / part(1, 1, 12) / part(2, 1, 31),
        sky.at("hour").number(0, 24) - sky.at("timezone").number(-24, 24)};
    if (!observer.date.ok()) date.fail("that month has no such day");
    return observer;
}

Vec3d read_sun_direction(const json::Value& sky) {
    const bool has_angles = sky.find("elevation") || sky.find("azimuth");
    for (const char* key : {"latitude", "longitude", "date", "hour", "timezone"}) {
        if (!sky.find(key)) continue;
        if (has_angles) sky.at(key).fail("it cannot go with elevation or azimuth");
        const Vec3d to_sun = sun_direction(read_observer(sky));
        if (to_sun.y < 0) sky.fail("the sun is below the horizon at that place and time");
        return to_sun;
    }
    scenes::SunAngles angles;
    read_number(sky, "elevation", angles.elevation, 0, 90);
    read_number(sky, "azimuth", angles.azimuth, -360, 360);
    return sky_direction(angles);
}

void read_sky(const json::Value& sky, const SceneFile& scene_file, Scene& scene) {
    check_keys(sky, {"elevation", "azimuth", "latitude", "longitude", "date", "hour", "timezone",
                     "turbidity", "ground_albedo", "sun_diameter", "sun_scale"});
    scenes::Daylight daylight{read_sun_direction(sky)};
    read_number(sky, "turbidity", daylight.turbidity, scenes::Daylight::min_turbidity,
                scenes::Daylight::max_turbidity);
    read_number(sky, "sun_diameter", daylight.sun_diameter, 0, 179);
    if (const json::Value* value = sky.find("ground_albedo"))
        daylight.ground_albedo = read_color(*value, 1);
    float sun_scale = 1;
    read_number(sky, "sun_scale", sun_scale, 0, largest);

    if (!scene_file.context.geometry_only) scene.environment->image = bake_sky(daylight);
    Light& sun = scene.lights.emplace_back(sun_light(daylight, *scene.environment));
    sun.intensity *= scene.environment->color * sun_scale;
}

}  // namespace

void read_environment(const json::Value& object, const SceneFile& scene_file, Scene& scene) {
    check_keys(object, {"color", "image", "sky", "rotation", "orientation"});
    Environment& environment = scene.environment.emplace(Environment{});
    if (const json::Value* color = object.find("color"))
        environment.color = read_color(*color, largest);
    read_number(object, "rotation", environment.rotation, -largest, largest);
    if (const json::Value* value = object.find("orientation"))
        environment.orientation = read_orientation(*value);

    const json::Value* image = object.find("image");
    if (const json::Value* sky = object.find("sky")) {
        if (image) sky->fail("it cannot go with an image");
        read_sky(*sky, scene_file, scene);
    }
    if (!image) return;
    const auto file = scene_file.context.find(scene_file.source.folder, image->string());
    if (scene_file.context.geometry_only) return;
    if (!file) image->fail("cannot find " + text::excerpt(image->string()));
    std::vector<std::string> warnings;
    environment.image =
        blaming(*image, [&] { return std::make_shared<const Image>(read_image(*file, warnings)); });
    for (const std::string& line : warnings) scene_file.context.warn(line);
}

}  // namespace pluck::json_scene
