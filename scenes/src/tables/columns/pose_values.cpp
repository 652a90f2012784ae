// From the numbers of a row to its pose.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "tables/bad_line.hpp"
#include "tables/columns/poses.hpp"

namespace pluck {
namespace tables {
namespace {

Vec3d vector_at(std::span<const double> values, std::size_t first) {
    return {values[first], values[first + 1], values[first + 2]};
}

Transform checked_quaternion(std::span<const double> q) {
    const double size = std::hypot(std::hypot(q[0], q[1], q[2]), q[3]);
    // Further from 1 it is no rounded rotation, but more likely an axis and an angle.
    if (std::abs(size - 1) > 0.05) {
        throw InputError(
            fmt::format("the pose is not rigid: its quaternion qx,qy,qz,qw has length {:.4g}, not "
                        "1; if it is no quaternion, say what it is with --columns",
                        size));
    }
    return rotation_from_quaternion(q[0] / size, q[1] / size, q[2] / size, q[3] / size);
}

// Nine entries by columns, and perhaps the last row of four.
Transform checked_matrix(std::span<const double> m) {
    if (m.size() > 9 && (length(vector_at(m, 9)) > 1e-9 || std::abs(m[12] - 1) > 1e-9)) {
        throw InputError(
            "the matrix's last row is not 0,0,0,1; if it is written a column at a time, give "
            "--columns 4x4-transposed");
    }
    constexpr double three_digits = 5e-4;
    return nearest_rigid({vector_at(m, 0), vector_at(m, 3), vector_at(m, 6), {}}, three_digits);
}

}  // namespace

Transform PoseFormat::rotation_of(std::span<const double> values) const {
    switch (rotation_) {
        case Rotation::quaternion:
            return checked_quaternion(values);
        case Rotation::matrix:
            return checked_matrix(values);
        case Rotation::axis_angle:
            return rotation_from_axis_angle(vector_at(values, 0), values[3], unit_);
        case Rotation::vector: {
            const double angle = length(vector_at(values, 0));
            if (unit_is_assumed_ && angle > 2.01 * std::numbers::pi) {
                throw InputError(
                    "the rotation vector is more than a full turn in radians; give its unit with "
                    "--angles");
            }
            return rotation_from_axis_angle(vector_at(values, 0), angle, unit_);
        }
        case Rotation::euler: {
            std::array<double, 3> angles{};
            for (std::size_t i = 0, next = 0; i < 3; ++i)
                angles[i] = has_angle_[i] ? values[next++] : 0;
            return rotation_from_euler(sequence_, angles, unit_);
        }
        default:
            return {};
    }
}

Transform PoseFormat::convert(std::span<const double> values) const {
    if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
        throw InputError("the pose is not finite");
    }
    Transform pose = rotation_of(values.first(values.size() - 3));
    pose.translation = vector_at(values, values.size() - 3);
    return pose;
}

}  // namespace tables

Transform pose_from(std::span<const double> numbers, const TableOptions& options) try {
    const std::size_t count = numbers.size();
    TableOptions typed = options;
    if (options.columns.empty() && count == 6 && !options.angles) {
        typed.angles = AngleUnit::degrees;
        const double largest = max_component(abs(tables::vector_at(numbers, 3)));
        if (largest > 0 && largest <= 2 * std::numbers::pi && options.warn) {
            options.warn("taking the pose's angles as degrees; --angles says which they are");
        }
    }
    tables::PoseFormat format(typed);
    // Nobody types a time before a pose.
    const std::string_view list = !options.columns.empty() ? std::string_view(options.columns)
                                  : count == 8             ? ""
                                                           : format.unnamed_columns(count);
    const std::vector<tables::ColumnName> names = tables::listed_names(list);
    if (list.empty() || names.size() != count) {
        throw InputError(fmt::format("expected {}, not {} number{}",
                                     list.empty()
                                         ? "x,y,z and then roll,pitch,yaw, or qx,qy,qz,qw, or "
                                           "nothing; or a 3x4 or 4x4 matrix"
                                         : list,
                                     count, count == 1 ? "" : "s"));
    }
    const tables::Selection selection = format.select(names);
    if (!selection.unexplained.empty()) {
        throw tables::BadLine(fmt::format("has {}, which is not understood",
                                          tables::quoted_names(names, selection.unexplained)));
    }
    if (!selection.assumption.empty() && options.warn) options.warn(selection.assumption);
    std::vector<double> values;
    values.reserve(count);
    for (const std::size_t field : selection.fields) values.push_back(numbers[field]);
    return format.convert(values);
} catch (const tables::BadLine& bad) {
    throw InputError(fmt::format("--columns {}", bad.what()));
}

}  // namespace pluck
