// The part of Geometry that packs triangles.
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <pluck/internal/parallel_zeros.hpp>

#include "geometry/attributes.hpp"

namespace pluck::renderer {
namespace {

/// Packing takes up to 100 bytes a triangle, as much as all else together.
constexpr std::size_t most_packed_triangles = 2'000'000;

/// So that patches can be shared among threads.
constexpr std::uint32_t longest_patch = 1024;

}  // namespace

void Geometry::pack() {
    if (!merged_ || merged_->triangles().size() > most_packed_triangles) return;
    std::vector<std::uint32_t> starts;
    for (std::uint32_t index = 0; index < instances_.size(); ++index) {
        const Instance& instance = instances_[index];
        for (std::uint32_t i = 0; i < instance.shape->mesh.triangles().size(); ++i) {
            const std::uint32_t material = instance.shape->material_of(i);
            if (i % longest_patch != 0 && material == patches_.back().material) continue;
            patches_.push_back({index, material});
            starts.push_back(instance.first_triangle + i);
        }
    }
    const auto count = static_cast<std::uint32_t>(merged_->triangles().size());
    starts.push_back(count);

    const bool any_smooth = std::ranges::any_of(instances_, &Instance::smooth);
    // `world_triangle` must not see these until they are filled in.
    std::vector<PackedTriangle<Scalar>> triangles;
    tbb::parallel_invoke(
        [&] { triangles = parallel_zeros<PackedTriangle<Scalar>>(count); },
        [&] { normals_ = parallel_zeros<CornerNormals<Scalar>>(any_smooth ? 1 + count : 1); });
    tbb::parallel_for(std::size_t{0}, patches_.size(), [&](std::size_t patch) {
        const std::uint32_t index = patches_[patch].instance;
        const Instance& instance = instances_[index];
        for (std::uint32_t id = starts[patch]; id < starts[patch + 1]; ++id) {
            const SurfacePoint point{index, id - instance.first_triangle, 0, 0};
            triangles[id] = packed_triangle(*instance.shape, point, world_triangle(point));
            triangles[id].patch = static_cast<std::uint32_t>(patch);
            if (instance.smooth)
                normals_[normals_index(point)] = corner_normals(*instance.shape, point);
        }
    });
    packed_ = std::move(triangles);
}

}  // namespace pluck::renderer
