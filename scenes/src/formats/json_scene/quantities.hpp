// The small values of a JSON scene. All throw json::BadValue.
#pragma once

#include <string_view>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/transform.hpp>
#include <pluck/error.hpp>
#include <pluck/output/color.hpp>

#include "text/json/value.hpp"

namespace pluck::json_scene {

/// The bound on any length, factor or brightness.
inline constexpr double largest = Mesh::max_coordinate;

/// [x, y, z].
Vec3d read_vector(const json::Value& value);

/// A vector that is not zero.
Vec3d read_direction(const json::Value& value);

/// [r, g, b], or one number for all three, from 0 to `most`.
Rgb read_color(const json::Value& value, double most);

/// From an object's "scale", "rotate" and "translate", in that order, or from its "matrix".
Transform read_transform(const json::Value& object);

/// Leaves `target` as it is if the key is absent.
template <class T>
void read_number(const json::Value& object, std::string_view key, T& target, double low,
                 double high) {
    if (const json::Value* value = object.find(key))
        target = static_cast<T>(value->number(low, high));
}

/// Runs `action`, and blames `value` for an InputError.
template <class Action>
auto blaming(const json::Value& value, Action action) {
    try {
        return action();
    } catch (const InputError& error) {
        value.fail(error.what());
    }
}

}  // namespace pluck::json_scene
