#include "proximity/queries/model.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "proximity/queries/presets.hpp"

namespace pluck {
namespace accel {
namespace {

class DisjointSets {
public:
    explicit DisjointSets(std::size_t size) : parents_(size) {
        std::iota(parents_.begin(), parents_.end(), 0u);
    }

    std::uint32_t find(std::uint32_t member) {
        while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
        return member;
    }

    void join(std::uint32_t a, std::uint32_t b) { parents_[find(a)] = find(b); }

private:
    std::vector<std::uint32_t> parents_;
};

// Vertices at the same place count as one, as they must for the loose triangles of an STL file.
DisjointSets connected_vertices(const Mesh& mesh) {
    const auto vertices = mesh.vertices();
    std::vector<std::uint32_t> by_place(vertices.size());
    std::iota(by_place.begin(), by_place.end(), 0u);
    std::ranges::sort(by_place, {}, [&](std::uint32_t i) {
        return std::tie(vertices[i].x, vertices[i].y, vertices[i].z);
    });
    DisjointSets parts(vertices.size());
    for (std::size_t i = 1; i < by_place.size(); ++i) {
        const std::uint32_t previous = by_place[i - 1], current = by_place[i];
        if (vertices[previous] == vertices[current]) parts.join(current, previous);
    }
    for (const auto& [a, b, c] : mesh.triangles()) {
        parts.join(b, a);
        parts.join(c, a);
    }
    return parts;
}

std::vector<PartVertex> find_part_vertices(const Mesh& mesh) {
    DisjointSets parts = connected_vertices(mesh);
    std::vector<bool> marked(mesh.vertices().size());
    std::vector<PartVertex> part_vertices;
    for (std::uint32_t id = 0; id < mesh.triangles().size(); ++id) {
        const std::uint32_t vertex = mesh.triangles()[id][0], part = parts.find(vertex);
        if (!marked[part]) part_vertices.push_back({Vec3d(mesh.vertices()[vertex]), id});
        marked[part] = true;
    }
    return part_vertices;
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

const WindingNumbers& ProximityModel::winding() const {
    return winding_.get([this] { return WindingNumbers(wide().tree(), mesh_.bounds()); });
}

const std::vector<PartVertex>& ProximityModel::part_vertices() const {
    return part_vertices_.get([this] { return find_part_vertices(mesh_); });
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
