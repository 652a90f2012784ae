#include "formats/json_scene/quantities.hpp"

#include <cmath>
#include <numbers>

namespace pluck::json_scene {
namespace {

/// Right-handed, about the axis 0, 1 or 2. Quarter turns are exact, so that walls meet.
Transform turn_about(int axis, double degrees) {
    const double radians = std::fmod(degrees, 360) * std::numbers::pi / 180;
    const bool is_square = std::fmod(degrees, 90) == 0;
    const double c = is_square ? std::round(std::cos(radians)) : std::cos(radians);
    const double s = is_square ? std::round(std::sin(radians)) : std::sin(radians);
    if (axis == 0) return {.y = {0, c, s}, .z = {0, -s, c}};
    if (axis == 1) return {.x = {c, 0, -s}, .z = {s, 0, c}};
    return {.x = {c, s, 0}, .y = {-s, c, 0}};
}

Transform read_scale(const json::Value& value) {
    const Vec3d s =
        value.is<double>() ? Vec3d{1, 1, 1} * value.number(-largest, largest) : read_vector(value);
    if (s.x == 0 || s.y == 0 || s.z == 0) value.fail("a scale cannot be zero");
    return {{s.x, 0, 0}, {0, s.y, 0}, {0, 0, s.z}, {}};
}

Transform read_matrix(const json::Value& value) {
    const json::Value::List& rows = value.list();
    if (rows.size() != 3 && rows.size() != 4) value.fail_expecting("3 or 4 rows of 4 numbers");
    if (rows.size() == 4 && rows[3].numbers<4>() != std::array<double, 4>{0, 0, 0, 1}) {
        rows[3].fail("the last row must be [0, 0, 0, 1]; a translation goes in the last column");
    }
    const auto a = rows[0].numbers<4>(), b = rows[1].numbers<4>(), c = rows[2].numbers<4>();
    const auto column = [&](int i) { return Vec3d{a[i], b[i], c[i]}; };
    return {column(0), column(1), column(2), column(3)};
}

}  // namespace

Vec3d read_vector(const json::Value& value) {
    const auto component = [&](int i) { return value.tuple(3)[i].number(-largest, largest); };
    return {component(0), component(1), component(2)};
}

Vec3d read_direction(const json::Value& value) {
    const Vec3d direction = read_vector(value);
    if (!is_finite(normalize(direction))) value.fail("a direction cannot be zero");
    return direction;
}

Rgb read_color(const json::Value& value, double most) {
    const auto channel = [&](int i) {
        return static_cast<float>((value.is<double>() ? value : value.tuple(3)[i]).number(0, most));
    };
    return {channel(0), channel(1), channel(2)};
}

Transform read_transform(const json::Value& object) {
    const json::Value *scale = object.find("scale"), *rotate = object.find("rotate"),
                      *translate = object.find("translate");
    if (const json::Value* matrix = object.find("matrix")) {
        if (scale || rotate || translate)
            matrix->fail("it cannot go with scale, rotate or translate");
        return read_matrix(*matrix);
    }
    Transform transform = scale ? read_scale(*scale) : Transform{};
    if (rotate) {
        const Vec3d angles = read_vector(*rotate);
        for (int axis = 0; axis < 3; ++axis) transform = turn_about(axis, angles[axis]) * transform;
    }
    if (translate) transform.translation = read_vector(*translate);
    return transform;
}

}  // namespace pluck::json_scene
