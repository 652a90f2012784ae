#include <pluck/accel/rotation.hpp>

#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include <pluck/error.hpp>

namespace pluck {
namespace {

std::pair<double, double> sine_and_cosine(double angle, AngleUnit unit) {
    if (unit == AngleUnit::radians) return {std::sin(angle), std::cos(angle)};
    int quarters = 0;
    const double rest = std::remquo(angle, 90.0, &quarters) * (std::numbers::pi / 180);
    std::pair result{std::sin(rest), std::cos(rest)};
    for (int i = 0; i < (quarters & 3); ++i) result = {result.second, -result.first};
    return result;
}

bool is_euler_sequence(std::string_view axes) {
    const auto all_of = [&](const char* letters) {
        return axes.find_first_not_of(letters) == std::string_view::npos;
    };
    return axes.size() == 3 && (all_of("xyz") || all_of("XYZ")) && axes[0] != axes[1] &&
           axes[1] != axes[2];
}

}  // namespace

Transform rotation_from_axis_angle(Vec3d axis, double angle, AngleUnit unit) {
    if (!is_finite(axis) || !std::isfinite(angle)) throw InputError("the rotation is not finite");
    if (angle == 0) return {};
    if (axis == Vec3d{}) throw InputError("the axis of the rotation is zero");
    const Vec3d n = normalize(axis / max_component(abs(axis)));
    const std::pair turn = sine_and_cosine(angle, unit);
    const auto turned = [&](Vec3d v) {
        const Vec3d along = n * dot(n, v);
        return along + cross(n, v) * turn.first + (v - along) * turn.second;
    };
    return {turned({1, 0, 0}), turned({0, 1, 0}), turned({0, 0, 1}), {}};
}

Transform rotation_from_euler(std::string_view sequence, const std::array<double, 3>& angles,
                              AngleUnit unit) {
    if (!is_euler_sequence(sequence)) {
        throw InputError("'" + std::string(sequence) +
                         "' is no sequence of three axes, such as xyz (fixed) or ZYZ (moving)");
    }
    const bool fixed = sequence[0] >= 'x';
    Transform rotation;
    for (std::size_t i = 0; i < 3; ++i) {
        Vec3d axis;
        axis[sequence[i] - (fixed ? 'x' : 'X')] = 1;
        const Transform turn = rotation_from_axis_angle(axis, angles[i], unit);
        rotation = fixed ? turn * rotation : rotation * turn;
    }
    return rotation;
}

Transform nearest_rigid(const Transform& pose, double error) {
    Transform result = pose;
    for (;;) {
        const auto excess = [&](Vec3d column, Vec3d unit) {
            return Vec3d{dot(result.x, column), dot(result.y, column), dot(result.z, column)} -
                   unit;
        };
        const Vec3d x = excess(result.x, {1, 0, 0}), y = excess(result.y, {0, 1, 0}),
                    z = excess(result.z, {0, 0, 1});
        const double square = dot(x, x) + dot(y, y) + dot(z, z);
        const bool proper = determinant(result) > 0 && is_finite(result.translation);
        if (proper && square <= 1e-28) return result;
        // Entries that are each off by the error put this at up to 40 times its square.
        if (!(proper && square <= 40 * error * error && error < 0.1)) {
            throw InputError("a pose is not rigid: it scales, shears, mirrors or is not finite");
        }
        // Newton's step towards the nearest rotation, which doubles the correct digits.
        result = {result.x - result.vector(x * 0.5), result.y - result.vector(y * 0.5),
                  result.z - result.vector(z * 0.5), result.translation};
    }
}

}  // namespace pluck
