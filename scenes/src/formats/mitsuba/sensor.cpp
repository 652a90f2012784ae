#include "formats/mitsuba/sensor.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <pluck/error.hpp>

#include "formats/common/frames.hpp"
#include "formats/mitsuba/xml/element.hpp"

namespace pluck::mitsuba {
namespace {

PixelFilter read_filter(const Plugin& filter, Inputs& inputs) {
    const bool is_box = filter.type == "box", is_gaussian = filter.type == "gaussian";
    if (!is_box && !is_gaussian && filter.type != "tent") {
        inputs.warn_of_whole(filter, "is approximated by \"tent\"");
    }
    if (is_gaussian) filter.ignore_if_equal("stddev", 0.5);
    if (is_box || filter.type == "tent") filter.ignore_if_equal("radius", is_box ? 0.5 : 1);
    inputs.warn_of_unused(filter);
    return is_box ? PixelFilter::box : is_gaussian ? PixelFilter::gaussian : PixelFilter::tent;
}

void read_film(const Plugin& film, Inputs& inputs, SuggestedSettings& settings) {
    settings.width = film.integer("width", 768, 1, max_image_side);
    settings.height = film.integer("height", 576, 1, max_image_side);
    try {
        check_image_size(*settings.width, *settings.height);
    } catch (const InputError& error) {
        film.place.fail(error.what());
    }
    const Plugin* filter = film.child("rfilter");
    settings.filter = filter ? read_filter(*filter, inputs) : PixelFilter::gaussian;

    // How the picture is stored is for the command line to say.
    film.ignore({"file_format", "pixel_format", "component_format", "banner", "attach_log", "gamma",
                 "tonemap_method", "key", "burn", "high_quality_edges", "sample_border",
                 "compensate"});
    for (const char* name : {"exposure", "crop_offset_x", "crop_offset_y"})
        film.ignore_if_equal(name, 0);
    film.ignore_if_equal("crop_width", *settings.width);
    film.ignore_if_equal("crop_height", *settings.height);
    inputs.warn_of_unused(film);
}

/// In millimetres, for a frame of 36 by 24.
double read_focal_length(const Plugin& sensor) {
    const Property* length = sensor.find("focal_length");
    if (!length) return 50;
    if (length->get_if<double>()) return length->number(1e-3);
    std::string_view digits = length->string();
    if (digits.ends_with("mm")) digits.remove_suffix(2);
    const std::vector<double> numbers = parse_numbers(digits, length->place);
    if (numbers.size() != 1 || numbers[0] < 1e-3) length->fail("must be a length such as 50mm");
    return numbers[0];
}

double read_vertical_fov(const Plugin& sensor, double aspect) {
    constexpr double half_degree = std::numbers::pi / 360;
    // Lengths across the picture, in units of its height.
    const double diagonal = std::hypot(aspect, 1.0);
    const double spans[] = {aspect, 1, diagonal, std::min(aspect, 1.0), std::max(aspect, 1.0)};
    const Property *fov = sensor.find("fov"), *axis = sensor.find("fov_axis");
    if (fov && sensor.find("focal_length")) sensor.fail("takes a fov or a focal length, not both");
    const double span = spans[axis ? axis->choice({"x", "y", "diagonal", "smaller", "larger"}) : 0];
    const double tangent = fov ? std::tan(fov->number(1e-6, 179.9) * half_degree) / span
                               : std::hypot(36, 24) / (2 * read_focal_length(sensor)) / diagonal;
    return std::atan(tangent) / half_degree;
}

/// Mitsuba looks along +z, with +y up and +x to the left.
Camera read_camera(const Plugin& sensor, double aspect, const Box3d& bounds, Inputs& inputs) {
    const Transform to_world = sensor.to_world(), frame = scenes::orthonormalized(to_world);
    const bool is_orthographic = sensor.type == "orthographic" || sensor.type == "telecentric";
    const double depth_scale = is_orthographic ? length(to_world.z) : 1;
    const double far_clip = sensor.number("far_clip", 1e4, 0) * depth_scale;
    Camera camera{.eye = to_world.translation,
                  .up = frame.y,
                  .aspect = aspect,
                  .near_clip = sensor.number("near_clip", 1e-2, 0) * depth_scale,
                  .mirrored = determinant(frame) < 0};

    // Only the direction is given. A point amid the scene suits options that move the eye.
    const double middle = dot(bounds.center() - camera.eye, frame.z);
    const double half_depth = dot(bounds.size(), abs(frame.z)) / 2;
    const double distance = std::max(middle, length(bounds.size()) / 10);
    camera.look_at = camera.eye + frame.z * std::max(distance, 1e-6 * (1 + length(camera.eye)));
    if (middle + half_depth > far_clip) {
        inputs.warn(sensor.place,
                    "the far clipping plane is ignored, though the scene may cross it");
    }

    Transform lens = to_world;
    if (is_orthographic) {
        camera.orthographic_height = 2 * length(to_world.y) / aspect;
        lens.z = frame.z * length(to_world.y);
    } else {
        camera.fov = read_vertical_fov(sensor, aspect);
    }
    if (!scenes::keeps_angles(lens))
        inputs.warn(sensor.place, "a sensor's uneven scale is ignored");
    if (sensor.type == "thinlens") {
        camera.aperture = sensor.at("aperture_radius").number(0);
        camera.focus_distance = sensor.number("focus_distance", far_clip, 0);
    }
    return camera;
}

}  // namespace

void read_sensor(const Plugin& root, Inputs& inputs, Scene& scene) {
    const std::vector<const Plugin*> sensors = root.children("sensor");
    if (sensors.empty()) return;
    if (sensors.size() > 1) inputs.warn(sensors[1]->place, "sensors after the first are ignored");
    const Plugin& sensor = *sensors.front();

    SuggestedSettings& settings = scene.settings;
    const Plugin* film = sensor.child("film");
    const Plugin default_film{.tag = "film", .place = sensor.place};
    read_film(film ? *film : default_film, inputs, settings);
    if (const Plugin* sampler = sensor.child("sampler")) {
        constexpr int max_spp = 1 << 24;
        if (const Property* count = sampler->find("sample_count"))
            settings.spp = count->integer(1, max_spp);
    }

    const double aspect = static_cast<double>(*settings.width) / *settings.height;
    scene.camera = read_camera(sensor, aspect, world_bounds(scene), inputs);
    if (sensor.type != "perspective" && sensor.type != "thinlens" &&
        sensor.type != "orthographic") {
        const bool is_parallel = scene.camera->orthographic_height > 0;
        return inputs.warn_of_whole(sensor, is_parallel ? "is approximated by \"orthographic\""
                                                        : "is approximated by \"perspective\"");
    }
    sensor.ignore({"focus_distance", "shutter_open", "shutter_close"});
    sensor.ignore_if_equal("principal_point_offset_x", 0);
    sensor.ignore_if_equal("principal_point_offset_y", 0);
    inputs.warn_of_unused(sensor);
}

}  // namespace pluck::mitsuba
