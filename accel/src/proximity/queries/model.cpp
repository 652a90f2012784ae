#include "proximity/queries/model.hpp"

#include <tbb/task_arena.h>

#include "core/topology/weld.hpp"
#include "proximity/queries/presets.hpp"

namespace pluck {
namespace accel {
namespace {

std::vector<PartVertex> find_part_vertices(const Mesh& mesh) {
    std::vector<PartVertex> vertices;
    for (const std::uint32_t id : first_triangles_of_parts(mesh, welded_triangles(mesh))) {
        vertices.push_back({mesh.precise_corners(id)[0], id});
    }
    return vertices;
}

}  // namespace

template <class T>
template <class Make>
const T& ProximityModel::Lazy<T>::get(const Make& make) {
    if (const T* value = ready_.load(std::memory_order_acquire)) return *value;
    const std::scoped_lock lock(mutex_);
    if (!value_) {
        // Isolated, or this thread could take up another query while it waits for a parallel
        // build, and come to wait for its own lock.
        tbb::this_task_arena::isolate([&] { value_ = std::make_unique<const T>(make()); });
        ready_.store(value_.get(), std::memory_order_release);
    }
    return *value_;
}

ProximityModel::ProximityModel(const Mesh& mesh, const PresetEntry& entry)
    : mesh_(mesh), entry_(entry), bvh_(empty() ? nullptr : entry.build(mesh_)) {}

const WideProximityBvh& ProximityModel::wide() const {
    if (entry_.build == build_wide_proximity_bvh)
        return static_cast<const WideProximityBvh&>(*bvh_);
    return wide_.get([this] { return WideProximityBvh(mesh_); });
}

const PreciseLeaves& ProximityModel::leaves() const {
    return leaves_.get([this] { return PreciseLeaves(wide().tree(), mesh_); });
}

const Solid& ProximityModel::solid() const {
    return solid_.get([this] { return Solid(mesh_, leaves()); });
}

bool ProximityModel::contains(Vec3d point) const {
    const Box3f& box = mesh_.bounds();
    const double beyond = max_component(max(Vec3d(box.lower) - point, point - Vec3d(box.upper)));
    return beyond <= mesh_.rounding_error() && solid().locate(point).inside;
}

const std::vector<PartVertex>& ProximityModel::part_vertices() const {
    return part_vertices_.get([this] { return find_part_vertices(mesh_); });
}

const DepthShape& ProximityModel::depth_shape() const {
    return depth_shape_.get([this] { return DepthShape(mesh_, leaves(), solid()); });
}

}  // namespace accel

ProximityTree::ProximityTree(const Mesh& mesh, std::string_view preset)
    : model_(std::make_shared<const accel::ProximityModel>(mesh, accel::find_preset(preset))) {}

const Mesh& ProximityTree::mesh() const {
    return model_->mesh();
}

std::string_view ProximityTree::preset() const {
    return model_->entry().preset.name;
}

ProximityTreeStats ProximityTree::stats() const {
    return model_->empty() ? ProximityTreeStats{} : model_->bvh().stats();
}

}  // namespace pluck
