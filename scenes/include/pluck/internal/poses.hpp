// Poses as they are typed or listed in a table: x,y,z[,qx,qy,qz,qw].
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <vector>

#include <pluck/accel/transform.hpp>
#include <pluck/internal/number_table.hpp>

namespace pluck {

/// From three numbers or seven. Throws InputError unless they are finite and the quaternion is of
/// unit length to a digit or so.
Transform pose_from(std::span<const double> numbers);

NumberTableReader open_pose_table(const std::filesystem::path& file);

/// Up to `most` more poses; none at the end. Throws InputError, naming the line.
std::vector<Transform> read_poses(NumberTableReader& table, std::size_t most);

/// All of a table.
std::vector<Transform> read_poses(const std::filesystem::path& file);

}  // namespace pluck
