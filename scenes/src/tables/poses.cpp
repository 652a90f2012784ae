#include <pluck/internal/poses.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>

namespace pluck {
namespace {

constexpr std::size_t pose_columns = 7;

}  // namespace

Transform pose_from(std::span<const double> numbers) {
    if (numbers.size() != 3 && numbers.size() != pose_columns) {
        throw InputError(fmt::format("expected x,y,z or x,y,z,qx,qy,qz,qw, not {} number{}",
                                     numbers.size(), numbers.size() == 1 ? "" : "s"));
    }
    if (!std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); })) {
        throw InputError("the pose is not finite");
    }
    Transform pose;
    if (numbers.size() == pose_columns) {
        const double x = numbers[3], y = numbers[4], z = numbers[5], w = numbers[6];
        const double size = std::hypot(std::hypot(x, y, z), w);
        // Further from 1 it is no rounded rotation, but more likely an axis and an angle.
        if (std::abs(size - 1) > 0.05) {
            throw InputError(fmt::format(
                "the pose is not rigid: its quaternion qx,qy,qz,qw has length {:.4g}, not 1",
                size));
        }
        pose = rotation_from_quaternion(x / size, y / size, z / size, w / size);
    }
    pose.translation = {numbers[0], numbers[1], numbers[2]};
    return pose;
}

NumberTableReader open_pose_table(const std::filesystem::path& file) {
    return {file, {{"x"}, {"y"}, {"z"}, {"qx", 0}, {"qy", 0}, {"qz", 0}, {"qw", 1}}};
}

std::vector<Transform> read_poses(NumberTableReader& table, std::size_t most) {
    const std::span<const double> numbers = table.read(most);
    std::vector<Transform> poses(numbers.size() / pose_columns);
    for (std::size_t row = 0; row < poses.size(); ++row) {
        try {
            poses[row] = pose_from(numbers.subspan(row * pose_columns, pose_columns));
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}: {}", table.place(row), error.what()));
        }
    }
    return poses;
}

std::vector<Transform> read_poses(const std::filesystem::path& file) {
    NumberTableReader table = open_pose_table(file);
    std::vector<Transform> poses, batch;
    while (!(batch = read_poses(table, 4096)).empty()) {
        poses.insert(poses.end(), batch.begin(), batch.end());
    }
    return poses;
}

}  // namespace pluck
