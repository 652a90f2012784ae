// The scene's triangles as the tree sees them, and the way back from a hit to the scene.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <pluck/scenes/scene.hpp>

namespace pluck::renderer {

/// A point on a triangle of an instance, in the terms of the scene's shape.
struct Place {
    std::uint32_t instance, triangle;
    float u, v;
};

/// A triangle of an instance, relative to the tree's origin.
struct Patch {
    Vec3f corner, edge1, edge2;
    Vec3f normal;  ///< A unit vector on the front side; zero if the triangle has no area.
    float twice_area;
    float slack;  ///< The part of `clearance` that is the same all over the triangle.

    Vec3f point(float u, float v) const { return corner + (edge1 * u + edge2 * v); }

    /// How far from `point` along the normal a ray must start to be sure of missing the triangle:
    /// a few units in the last place of the point, and the error of the triangle test.
    float clearance(Vec3f point) const { return 0x1p-22f * dot(abs(normal), abs(point)) + slack; }
};

/// Merges the instances into one mesh where that is cheap, as one tree is faster than two levels.
class Geometry {
public:
    /// The scene must outlive this.
    Geometry(const Scene& scene, const RayTreeOptions& options);

    const RayTree& tree() const { return tree_; }

    /// All triangles, unless the tree is over instances.
    const std::optional<Mesh>& merged() const { return merged_; }

    /// Relative to the tree's origin, and loose around instances.
    const Box3f& bounds() const { return bounds_; }
    Box3f bounds(const MeshInstance& instance) const;

    Place locate(const Hit& hit) const {
        if (!merged_) return {hit.instance, hit.triangle, hit.u, hit.v};
        const std::uint32_t instance = instance_of(hit.triangle);
        const std::uint32_t triangle = hit.triangle - instances_[instance].first_triangle;
        // Merging swapped two corners of each mirrored triangle.
        if (instances_[instance].mirrored) return {instance, triangle, hit.v, hit.u};
        return {instance, triangle, hit.u, hit.v};
    }

    const Shape& shape(Place place) const { return *instances_[place.instance].shape; }

    Patch patch(Place place) const {
        if (!merged_) return transformed_patch(place);
        const Instance& instance = instances_[place.instance];
        auto [a, b, c] = merged_->corners(instance.first_triangle + place.triangle);
        if (instance.mirrored) std::swap(b, c);
        return make_patch(a, b - a, c - a, instance.mirrored, 0);
    }

    /// Takes a normal of the shape to the world, at any length and on either side.
    Vec3f world_normal(Place place, Vec3f normal) const {
        return instances_[place.instance].turned ? turn_normal(place, normal) : normal;
    }

private:
    struct Instance {
        const Shape* shape;
        std::uint32_t first_triangle;  ///< In the merged mesh.
        bool turned, mirrored;
    };

    /// A binary search with no branch on the data.
    std::uint32_t instance_of(std::uint32_t triangle) const {
        std::size_t first = 0;
        for (std::size_t count = instances_.size(); count > 1; count -= count / 2) {
            first += instances_[first + count / 2].first_triangle <= triangle ? count / 2 : 0;
        }
        return static_cast<std::uint32_t>(first);
    }

    static Patch make_patch(Vec3f corner, Vec3f edge1, Vec3f edge2, bool mirrored, float slack) {
        // At unit size, products neither overflow nor vanish.
        const float extent = std::max(max_component(max(abs(edge1), abs(edge2))), 1e-30f);
        const float shrink = 1 / extent;
        const Vec3f normal = cross(edge1 * shrink, edge2 * shrink);
        const float fullness = length(normal), thinness = 1 / std::max(fullness, 1e-18f);
        // The distance to a sliver is found less precisely, in proportion to how thin it is.
        slack += extent * (0x1p-21f + 0x1p-23f * std::min(thinness, 0x1p12f));
        return {corner,
                edge1,
                edge2,
                normal * (mirrored ? -thinness : thinness),
                fullness * extent * extent,
                slack};
    }

    Patch transformed_patch(Place place) const;
    Vec3f turn_normal(Place place, Vec3f normal) const;

    const Scene& scene_;
    std::optional<Mesh> merged_;
    RayTree tree_;
    Vec3d origin_;
    std::vector<Instance> instances_;
    Box3f bounds_;
};

}  // namespace pluck::renderer
