// The points that touch a 26-DOP, and the ball and slab that Larsson and Akenine-Moeller find from
// them in linear time (their Figure 3).
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

class ExtremePoints {
public:
    static constexpr std::size_t directions = 13, max_size = 2 * directions;

    /// Keeps a view of `points`, which must not be empty.
    explicit ExtremePoints(std::span<const Vec3f> points);

    /// The centre of a ball around all the points: the smallest if there are at most `max_size`,
    /// and otherwise the smallest around the extreme ones, grown to take in the rest.
    Vec3d ball_center() const;

    /// The unit normal of the thinnest of 26 slabs around all the points: the DOP's own, and one
    /// parallel to a large triangle on each pair of extreme points.
    Vec3d slab_normal() const;

private:
    std::span<const Vec3f> extremes() const { return {extremes_.data(), size_}; }
    std::size_t remember(Vec3f point);
    Vec3d widest_triangle_normal(Vec3d low, Vec3d high) const;

    std::span<const Vec3f> points_;
    std::array<Vec3f, max_size> extremes_;  // without repeats
    std::size_t size_ = 0;
    std::array<std::array<std::size_t, 2>, directions> pairs_;  // places in `extremes_`, ascending
};

}  // namespace pluck::accel
