#include "proximity/volumes/fitting/extreme_points.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "proximity/volumes/fitting/minimum_ball.hpp"

namespace pluck::accel {
namespace {

// The products with the DOP's normals, whose components are all 0, 1 or -1.
template <class T>
constexpr std::array<T, ExtremePoints::directions> dop_coordinates(T x, T y, T z) {
    return {x,     y,     z,         x + y,     x - y,     x + z,    x - z,
            y + z, y - z, x + y + z, x + y - z, x - y + z, x - y - z};
}

constexpr auto dop_normals = dop_coordinates<Vec3d>({1, 0, 0}, {0, 1, 0}, {0, 0, 1});

// Gives up, with too low an answer, once the width has reached `enough`.
double slab_width(std::span<const Vec3f> points, Vec3d normal, double enough) {
    double low = dot(normal, Vec3d(points.front())), high = low;
    for (const Vec3f point : points) {
        const double height = dot(normal, Vec3d(point));
        low = std::min(low, height);
        high = std::max(high, height);
        if (high - low >= enough) break;
    }
    return high - low;
}

}  // namespace

ExtremePoints::ExtremePoints(std::span<const Vec3f> points) : points_(points) {
    std::array<float, directions> low{}, high{};
    std::array<std::uint32_t, directions> lowest{}, highest{};
    for (std::uint32_t i = 1; i < points.size(); ++i) {
        const Vec3f offset = points[i] - points.front();
        const auto heights = dop_coordinates(offset.x, offset.y, offset.z);
        for (std::size_t k = 0; k < directions; ++k) {
            lowest[k] = heights[k] < low[k] ? i : lowest[k];
            highest[k] = heights[k] > high[k] ? i : highest[k];
            low[k] = std::min(low[k], heights[k]);
            high[k] = std::max(high[k], heights[k]);
        }
    }
    for (std::size_t k = 0; k < directions; ++k) {
        const std::size_t a = remember(points[lowest[k]]), b = remember(points[highest[k]]);
        pairs_[k] = {std::min(a, b), std::max(a, b)};
    }
}

std::size_t ExtremePoints::remember(Vec3f point) {
    for (std::size_t i = 0; i < size_; ++i) {
        if (extremes_[i] == point) return i;
    }
    extremes_[size_] = point;
    return size_++;
}

Vec3d ExtremePoints::ball_center() const {
    if (points_.size() <= max_size) return minimum_ball_center(points_);
    Vec3d center = minimum_ball_center(extremes());
    double radius = 0;
    for (const Vec3f point : extremes()) radius = std::max(radius, length(Vec3d(point) - center));

    for (const Vec3f point : points_) {
        const Vec3d offset = Vec3d(point) - center;
        if (dot(offset, offset) <= radius * radius) continue;
        const double growth = (length(offset) - radius) / 2;  // the far side stays where it is
        center += normalize(offset) * growth;
        radius += growth;
    }
    return center;
}

// Of the triangle with the extreme point furthest from the line. Zero if they are all on it.
Vec3d ExtremePoints::widest_triangle_normal(Vec3d low, Vec3d high) const {
    Vec3d widest;
    for (const Vec3f point : extremes()) {
        const Vec3d normal = cross(low - high, Vec3d(point) - high);
        if (dot(normal, normal) > dot(widest, widest)) widest = normal;
    }
    return widest;
}

Vec3d ExtremePoints::slab_normal() const {
    Vec3d best;
    double best_width = std::numeric_limits<double>::infinity();
    const auto consider = [&](Vec3d normal, double width) {
        if (width >= best_width) return;
        best = normal;
        best_width = width;
    };
    for (std::size_t k = 0; k < directions; ++k) {
        const Vec3d normal = normalize(dop_normals[k]);
        const Vec3d across = Vec3d(extremes_[pairs_[k][0]]) - Vec3d(extremes_[pairs_[k][1]]);
        consider(normal, std::abs(dot(normal, across)));
    }
    for (auto pair = pairs_.begin(); pair != pairs_.end(); ++pair) {
        if (std::find(pairs_.begin(), pair, *pair) != pair) continue;  // tried already
        const Vec3d normal =
            widest_triangle_normal(Vec3d(extremes_[(*pair)[0]]), Vec3d(extremes_[(*pair)[1]]));
        if (normal == Vec3d{}) continue;
        const Vec3d unit = normalize(normal);
        // Most candidates are already too wide for the extreme points alone.
        if (slab_width(extremes(), unit, best_width) >= best_width) continue;
        consider(unit, slab_width(points_, unit, best_width));
    }
    return best;
}

}  // namespace pluck::accel
