// The triangles of a mesh, in the order that a split rule has sorted them into so far.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <pluck/accel/mesh.hpp>

#include "core/build/rules.hpp"

namespace pluck::accel {

/// Corners move with their triangles, so that a volume is fitted to one run of points. Threads may
/// work on disjoint ranges.
class TriangleList {
public:
    explicit TriangleList(const Mesh& mesh) : ids_(mesh.triangles().size()) {
        std::iota(ids_.begin(), ids_.end(), 0U);
        corners_.reserve(3 * ids_.size());
        for (const Triangle& triangle : mesh.triangles()) {
            for (const std::uint32_t vertex : triangle) corners_.push_back(mesh.vertices()[vertex]);
        }
    }

    Range all() const { return {0, static_cast<std::uint32_t>(ids_.size())}; }

    std::span<const Vec3f> corners(Range range) const {
        return std::span(corners_).subspan(3 * range.begin, 3 * range.size());
    }

    Vec3d centroid(std::uint32_t position) const {
        const Vec3f* corner = &corners_[3 * position];
        return (Vec3d(corner[0]) + Vec3d(corner[1]) + Vec3d(corner[2])) * (1.0 / 3);
    }

    void swap(std::uint32_t a, std::uint32_t b) noexcept {
        std::swap(ids_[a], ids_[b]);
        for (int i = 0; i < 3; ++i) std::swap(corners_[3 * a + i], corners_[3 * b + i]);
    }

    /// Moves the triangles whose centroid is lower than `height` along `normal` to the front, and
    /// returns where the others begin.
    std::uint32_t partition(Range range, Vec3d normal, double height) {
        const auto below = [&](std::uint32_t i) { return dot(normal, centroid(i)) < height; };
        for (auto [front, back] = range;; swap(front++, --back)) {
            while (front < back && below(front)) ++front;
            if (front == back) return front;
            while (back - 1 > front && !below(back - 1)) --back;
            if (back - 1 == front) return front;
        }
    }

    std::vector<std::uint32_t> take_ids() { return std::move(ids_); }

private:
    std::vector<std::uint32_t> ids_;
    std::vector<Vec3f> corners_;
};

}  // namespace pluck::accel
