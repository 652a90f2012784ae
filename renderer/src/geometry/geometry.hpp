// The scene's triangles as the tree sees them, and the way back from a hit to the scene.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <pluck/scenes/scene.hpp>

#include "geometry/packed_triangle.hpp"
#include "simd/prefetch.hpp"

namespace pluck::renderer {

/// A point on a triangle of an instance, in the terms of the scene's shape.
struct SurfacePoint {
    std::uint32_t instance, triangle;
    float u, v;
};

/// A triangle of an instance, relative to the tree's origin.
struct WorldTriangle {
    Vec3f corner, edge1, edge2;
    float front;  ///< 1 if the edges turn counter-clockwise when seen from the front, else -1.
    float position_error;  ///< Bounds the rounding of an instance's transform.

    /// A unit vector on the front side; zero if the triangle has no area.
    Vec3f normal() const {
        const Vec3d across = cross(Vec3d(edge1), Vec3d(edge2));
        return Vec3f(across * (front / std::max(length(across), 1e-300)));
    }

    float area() const { return static_cast<float>(length(cross(Vec3d(edge1), Vec3d(edge2))) / 2); }
};

/// Merges the instances into one mesh where that is cheap, as one tree is faster than two levels.
class Geometry {
public:
    struct Instance {
        const Shape* shape;
        std::uint32_t first_triangle;  ///< In the merged mesh.
        bool rotated_or_scaled, mirrored;
        bool smooth, colored;  ///< Whether its shape has normals, and colours.
    };

    /// What a run of packed triangles have in common.
    struct Patch {
        std::uint32_t instance, material;
    };

    /// The scene must outlive this.
    Geometry(const Scene& scene, const RayTreeOptions& options);

    /// Packs every triangle for shading, unless they are too many or are not merged.
    void pack();

    const RayTree& tree() const { return tree_; }

    /// All triangles, unless the tree is over instances.
    const std::optional<Mesh>& merged() const { return merged_; }

    /// Relative to the tree's origin, and loose around instances.
    const Box3f& bounds() const { return bounds_; }
    Box3f bounds(const MeshInstance& instance) const;

    SurfacePoint locate(const Hit& hit) const {
        if (!merged_) return {hit.instance, hit.triangle, hit.u, hit.v};
        return locate(hit, instance_of(hit.triangle));
    }

    /// For a hit on the merged mesh whose instance is known.
    SurfacePoint locate(const Hit& hit, std::uint32_t instance) const {
        const std::uint32_t triangle = hit.triangle - instances_[instance].first_triangle;
        // Merging swapped two corners of each mirrored triangle.
        if (instances_[instance].mirrored) return {instance, triangle, hit.v, hit.u};
        return {instance, triangle, hit.u, hit.v};
    }

    const Instance& instance(SurfacePoint point) const { return instances_[point.instance]; }
    const Shape& shape(SurfacePoint point) const { return *instance(point).shape; }

    WorldTriangle world_triangle(SurfacePoint point) const {
        if (!merged_) return transformed_triangle(point);
        const bool mirrored = instance(point).mirrored;
        if (is_packed()) {
            const PackedTriangle<Scalar>& packed = packed_[merged_index(point)];
            return {packed.corner, packed.edge1, packed.edge2, mirrored ? -1.f : 1.f, 0};
        }
        const auto [a, b, c] = merged_->corners(merged_index(point));
        return mirrored ? WorldTriangle{a, c - a, b - a, -1, 0}
                        : WorldTriangle{a, b - a, c - a, 1, 0};
    }

    /// Whether every triangle is packed, as the next four functions need.
    bool is_packed() const { return !packed_.empty(); }
    PackedArrays packed() const { return {packed_.data(), normals_.data()}; }
    Patch patch(const Hit& hit) const { return patches_[packed_[hit.triangle].patch]; }
    std::uint32_t merged_index(SurfacePoint point) const {
        return instance(point).first_triangle + point.triangle;
    }
    /// Flat shapes share the first.
    std::uint32_t normals_index(SurfacePoint point) const {
        return (1 + merged_index(point)) * static_cast<std::uint32_t>(instance(point).smooth);
    }

    /// Whether there are so many triangles that hits should be prefetched: if they are not packed,
    /// first the triangle, and a little later its corners.
    bool outgrows_cache() const { return merged_ && merged_->triangles().size() > 10'000; }

    void prefetch_triangle(SurfacePoint point) const {
        const Shape& owner = shape(point);
        prefetch(&merged_triangle(point));
        prefetch(&owner.mesh.triangles()[point.triangle]);
        if (!owner.triangle_materials.empty()) prefetch(&owner.triangle_materials[point.triangle]);
    }

    void prefetch_corners(SurfacePoint point) const {
        for (const std::uint32_t i : merged_triangle(point)) prefetch(&merged_->vertices()[i]);
        const Shape& owner = shape(point);
        for (const std::uint32_t i : owner.mesh.triangles()[point.triangle]) {
            if (!owner.normals.empty()) prefetch(&owner.normals[i]);
            if (!owner.uvs.empty()) prefetch(&owner.uvs[i]);
        }
    }

    /// Whether a ray in this direction meets the back of the triangle.
    bool is_behind(SurfacePoint point, Vec3f direction) const {
        const WorldTriangle triangle = world_triangle(point);
        return dot(cross(Vec3d(triangle.edge1), Vec3d(triangle.edge2)), Vec3d(direction)) *
                   triangle.front >
               0;
    }

    /// Takes a normal of the shape to the world, at any length and on either side.
    Vec3f world_normal(SurfacePoint point, Vec3f normal) const {
        return instances_[point.instance].rotated_or_scaled ? transform_normal(point, normal)
                                                            : normal;
    }

private:
    const Triangle& merged_triangle(SurfacePoint point) const {
        return merged_->triangles()[merged_index(point)];
    }

    /// A binary search with no branch on the data.
    std::uint32_t instance_of(std::uint32_t triangle) const {
        std::size_t first = 0;
        for (std::size_t count = instances_.size(); count > 1; count -= count / 2) {
            first += instances_[first + count / 2].first_triangle <= triangle ? count / 2 : 0;
        }
        return static_cast<std::uint32_t>(first);
    }

    WorldTriangle transformed_triangle(SurfacePoint point) const;
    Vec3f transform_normal(SurfacePoint point, Vec3f normal) const;

    const Scene& scene_;
    std::optional<Mesh> merged_;
    RayTree tree_;
    Vec3d origin_;
    std::vector<Instance> instances_;
    Box3f bounds_;
    std::vector<PackedTriangle<Scalar>> packed_;
    std::vector<CornerNormals<Scalar>> normals_;
    std::vector<Patch> patches_;
};

}  // namespace pluck::renderer
