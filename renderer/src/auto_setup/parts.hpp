// The scene as connected parts, whatever shapes and materials its file divided it into.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "world/world.hpp"

namespace pluck::renderer {

void add_corners(const Box3f& box, std::vector<Vec3f>& points);

/// Triangles that hang together. Where the tree is over instances, each instance is one part.
struct Part {
    Box3f bounds;  ///< Relative to the tree's origin.
    std::uint32_t triangles = 0;
    std::uint32_t id = 0;

    float extent() const { return max_component(bounds.size()); }
};

class PartList {
public:
    /// The world must outlive this.
    explicit PartList(const World& world);

    /// None is empty.
    const std::vector<Part>& parts() const { return parts_; }

    /// `index` counts the part's own triangles.
    WorldTriangle triangle(const Part& part, std::uint32_t index) const;

    /// Points whose convex hull holds these parts.
    std::vector<Vec3f> hull_points(std::span<const Part> parts) const;

private:
    const Geometry& geometry_;
    std::vector<Part> parts_;
    /// Of the merged mesh: each vertex's part, the triangles part by part, and where each begins.
    std::vector<std::uint32_t> vertex_parts_, triangles_, starts_;
};

}  // namespace pluck::renderer
